// What three.test.mjs runs in a page: three.js's WebGPU renderer draws with our loader and plugin.
import * as THREE from 'three/webgpu';
import { GLTFLoader } from 'three/examples/jsm/loaders/GLTFLoader.js';
import { TnxLoader, tnxPlugin } from '/web/src/three.js';

/** Rows of this many pixels need no padding when they are read back. */
const SIDE = 256;
const renderer = await new THREE.WebGPURenderer().init();

/** It gives a PNG file in base 64. */
async function picture(scene, camera) {
  const target = new THREE.RenderTarget(SIDE, SIDE, { colorSpace: THREE.SRGBColorSpace });
  renderer.setRenderTarget(target);
  renderer.render(scene, camera);
  const pixels = new Uint8ClampedArray(await renderer.readRenderTargetPixelsAsync(target, 0, 0, SIDE, SIDE));
  const canvas = Object.assign(document.createElement('canvas'), { width: SIDE, height: SIDE });
  canvas.getContext('2d').putImageData(new ImageData(pixels, SIDE), 0, 0);
  return canvas.toDataURL().split(',')[1];
}

export async function model(url) {
  const model = (await new GLTFLoader().register(tnxPlugin(renderer)).loadAsync(url)).scene;
  const sun = new THREE.DirectionalLight('white', 3);
  sun.position.set(-2, 1, 1);
  const scene = Object.assign(new THREE.Scene(), { background: new THREE.Color('grey') }).add(model, sun, new THREE.AmbientLight());
  const { center, radius } = new THREE.Box3().setFromObject(model).getBoundingSphere(new THREE.Sphere());
  const camera = new THREE.PerspectiveCamera(40, 1, radius / 10, radius * 10);
  camera.position.copy(center).addScaledVector(new THREE.Vector3(0.5, 0.3, 2), radius);
  camera.lookAt(center);
  const formats = [];
  model.traverse(({ material }) => formats.push(...Object.values(material ?? {}).flatMap(value => value?.sourceTexture?.format ?? [])));
  return { png: await picture(scene, camera), formats };
}

/** Fills the picture with one texture, with its first row at the top. As a `normalMap` it is shown as normals. */
export async function flat(url, slot = 'map', layer = undefined) {
  const texture = await new TnxLoader(renderer).loadAsync(url);
  const material = slot === 'map' ? new THREE.MeshBasicNodeMaterial() : new THREE.MeshNormalNodeMaterial();
  if (layer === undefined) material[slot] = texture.clone();
  else material.colorNode = THREE.TSL.texture(texture).depth(layer);
  const plane = new THREE.PlaneGeometry(2, 2), uv = plane.attributes.uv;
  for (let corner = 0; corner < 4; corner++) uv.setY(corner, 1 - uv.getY(corner));
  const png = await picture(new THREE.Mesh(plane, material), new THREE.OrthographicCamera(-1, 1, 1, -1, -1, 1));
  return { png, formats: [texture.sourceTexture.format], levels: texture.sourceTexture.mipLevelCount };
}

/** Looks at a cube map's face +Y, as the background or in a mirror that it lights. */
export async function sky(url, use) {
  const scene = Object.assign(new THREE.Scene(), { [use]: (await new TnxLoader(renderer).loadAsync(url)).clone() });
  const camera = new THREE.PerspectiveCamera(20);
  if (use === 'environment') {
    const mirror = new THREE.MeshStandardMaterial({ metalness: 1, roughness: 0 });
    scene.add(new THREE.Mesh(new THREE.BoxGeometry(9, 1, 9).translate(0, -2, 0), mirror));
  }
  camera.lookAt(0, use === 'environment' ? -1 : 1, 0);
  return { png: await picture(scene, camera) };
}

export const onWebGl = url => new TnxLoader(new THREE.WebGPURenderer({ forceWebGL: true })).loadAsync(url);

/** What a loading manager hears, in order. */
export function events(url) {
  const heard = [];
  return new Promise(resolve => {
    const manager = new THREE.LoadingManager(() => resolve(heard), undefined, () => heard.push('manager error'));
    new TnxLoader(renderer, manager).load(url, () => heard.push('texture'), undefined, error => heard.push(error.message));
  });
}
