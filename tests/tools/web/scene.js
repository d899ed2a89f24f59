// What models.test.mjs runs in a page: stock three.js draws a glTF model.
import * as THREE from 'three';
import { RoomEnvironment } from 'three/examples/jsm/environments/RoomEnvironment.js';
import { GLTFLoader } from 'three/examples/jsm/loaders/GLTFLoader.js';
import { KTX2Loader } from 'three/examples/jsm/loaders/KTX2Loader.js';

const renderer = new THREE.WebGLRenderer();
const ktx2 = new KTX2Loader().setTranscoderPath('/tests/tools/node_modules/three/examples/jsm/libs/basis/').detectSupport(renderer);
const environment = new THREE.PMREMGenerator(renderer).fromScene(new RoomEnvironment(), 0, 0.1, 100, { size: 32 }).texture;

/** Draws a model under a room's light and a sun. It gives a PNG file in base 64, and how many of its maps are compressed. */
export async function drawn(url, side, hasKtx2 = true) {
  const model = (await new GLTFLoader().setKTX2Loader(hasKtx2 ? ktx2 : null).loadAsync(url)).scene;
  const sun = new THREE.DirectionalLight('white', 2);
  sun.position.set(-2, 1, 1);
  const scene = Object.assign(new THREE.Scene(), { environment, environmentIntensity: 0.5, background: new THREE.Color('grey') }).add(model, sun);
  const { center, radius } = new THREE.Box3().setFromObject(model).getBoundingSphere(new THREE.Sphere());
  const camera = new THREE.PerspectiveCamera(40, 1, radius / 10, radius * 10);
  camera.position.copy(center).addScaledVector(new THREE.Vector3(0.5, 0.3, 2), radius);
  camera.lookAt(center);
  renderer.setSize(side, side);
  renderer.render(scene, camera);
  const maps = new Set();
  model.traverse(({ material }) => Object.values(material ?? {}).filter(value => value?.isCompressedTexture).forEach(map => maps.add(map.source)));
  return { png: renderer.domElement.toDataURL().split(',')[1], compressed: maps.size };
}
