// What browser.test.mjs runs in a page with stock three.js.
import * as THREE from 'three';
import { KTX2Loader } from 'three/examples/jsm/loaders/KTX2Loader.js';

const renderer = new THREE.WebGLRenderer();
const material = new THREE.RawShaderMaterial({
  glslVersion: THREE.GLSL3,
  blending: THREE.NoBlending,
  uniforms: { map: { value: null }, level: { value: 0 } },
  vertexShader: 'in vec3 position; void main() { gl_Position = vec4(position, 1.0); }',
  fragmentShader: `precision highp float; uniform sampler2D map; uniform int level; out vec4 color;
    void main() { color = texelFetch(map, ivec2(gl_FragCoord.xy), level); }`,
});
const quad = new THREE.Mesh(new THREE.PlaneGeometry(2, 2), material);

/** Loads a file for a device with only the `family` of formats. It gives the name of three.js's format, and a level's texels. */
export async function drawn(url, family, level) {
  const loader = new KTX2Loader().setTranscoderPath('/tests/tools/node_modules/three/examples/jsm/libs/basis/').detectSupport(renderer);
  for (const flag of Object.keys(loader.workerConfig)) loader.workerConfig[flag] = flag === `${family}Supported`;
  const texture = await loader.loadAsync(url);
  loader.dispose();
  const { width, height } = texture.mipmaps[level];
  const target = new THREE.WebGLRenderTarget(width, height, { colorSpace: texture.colorSpace });
  const texels = new Uint8Array(4 * width * height);
  material.uniforms.map.value = texture;
  material.uniforms.level.value = level;
  renderer.setRenderTarget(target);
  renderer.render(quad, new THREE.OrthographicCamera(-1, 1, 1, -1, -1, 1));
  renderer.readRenderTargetPixels(target, 0, 0, width, height, texels);
  const format = Object.keys(THREE).find(name => name.endsWith('Format') && THREE[name] === texture.format);
  return { format, colorSpace: texture.colorSpace, texels: [...texels] };
}
