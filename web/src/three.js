// `.tnx` files in three.js's WebGPU renderer. They are transcoded on the device, and then drawn as any other texture is.

import * as THREE from 'three/webgpu';
import { TnxError, ensure } from './error.js';
import { parseTnx } from './file.js';
import { TnxTexture } from './texture.js';

/** @typedef {import('./file.js').TnxFile} TnxFile */
/** @typedef {import('three/examples/jsm/loaders/GLTFLoader.js').GLTFParser} GLTFParser */
/** @typedef {import('three/examples/jsm/loaders/GLTFLoader.js').GLTFLoaderPlugin} GLTFLoaderPlugin */

/** An `ExternalTexture` that can be a cube map, also after it has been cloned. */
class TranscodedTexture extends THREE.ExternalTexture {
  isCubeTexture = false;

  /** @type {(source: THREE.ExternalTexture) => this} */
  copy(source) {
    this.isCubeTexture = source instanceof TranscodedTexture && source.isCubeTexture;
    return super.copy(source);
  }
}

/** @type {(onDevice: GPUTexture, file: TnxFile) => THREE.ExternalTexture} */
function described(onDevice, { width, height, layers, levels, shape, format, colorSpace, alphaMode, isHdr }) {
  const isCube = shape === 'cube' && layers === 6, size = { width, height, depth: layers };
  return Object.assign(new TranscodedTexture(onDevice), {
    // three.js looks here for the size, and for a cube map also for that of each face.
    image: isCube ? Object.assign(Array(6).fill({ width, height }), size) : size,
    isCubeTexture: isCube,
    isArrayTexture: !isCube && shape !== 'single',
    mapping: isCube ? THREE.CubeReflectionMapping : THREE.UVMapping,
    colorSpace: colorSpace === 'srgb' ? THREE.SRGBColorSpace : isHdr ? THREE.LinearSRGBColorSpace : THREE.NoColorSpace,
    type: isHdr ? THREE.HalfFloatType : THREE.UnsignedByteType,
    // A material works out the Z of a normal map that has this format.
    format: format === 'bc5' ? THREE.RGFormat : THREE.RGBAFormat,
    premultiplyAlpha: alphaMode === 'premultiplied',
    minFilter: levels > 1 ? THREE.LinearMipmapLinearFilter : THREE.LinearFilter,
    generateMipmaps: false,
    flipY: false,
  });
}

/**
 * Loads a `.tnx` file as a texture in the best format that the renderer's device has.
 * @extends {THREE.Loader<THREE.ExternalTexture>}
 */
export class TnxLoader extends THREE.Loader {
  #renderer;

  /**
   * @param {THREE.WebGPURenderer} renderer Only this one can draw the textures.
   * @param {THREE.LoadingManager} [manager]
   */
  constructor(renderer, manager) {
    super(manager);
    this.#renderer = renderer;
  }

  /**
   * @param {string} url
   * @param {(texture: THREE.ExternalTexture) => void} [onLoad]
   * @param {(event: ProgressEvent) => void} [onProgress]
   * @param {(error: unknown) => void} [onError] By default an error goes to the console.
   * @returns {void}
   */
  load(url, onLoad, onProgress, onError = console.error) {
    const files = new THREE.FileLoader(this.manager).setResponseType('arraybuffer').setPath(this.path);
    files.setRequestHeader(this.requestHeader).setWithCredentials(this.withCredentials);
    // The manager is to wait for the texture, and not only for its file.
    this.manager.itemStart(url);
    files.loadAsync(url, onProgress)
      .then(content => this.parse(/** @type {ArrayBuffer} */ (content)).catch(error => {
        this.manager.itemError(url);
        throw error instanceof TnxError ? new TnxError(error.kind, `${url}: ${error.message}`) : error;
      }))
      .then(onLoad, onError)
      .finally(() => this.manager.itemEnd(url));
  }

  /**
   * The same from a file's content.
   * @param {ArrayBuffer | ArrayBufferView} content
   * @returns {Promise<THREE.ExternalTexture>}
   */
  async parse(content) {
    const file = parseTnx(content);
    await this.#renderer.init?.();
    const { device } = /** @type {{device?: GPUDevice}} */ (this.#renderer.backend ?? {});
    ensure(device, 'device', 'a .tnx file needs a WebGPURenderer that runs on WebGPU, and this renderer uses WebGL');
    const compressed = new TnxTexture(device, file);
    try {
      return described(compressed.beginBest().submit(), file);
    } finally {
      compressed.destroy();
    }
  }
}

/**
 * Lets a `GLTFLoader` read a model from `texnodal model --target tnx`: `loader.register(tnxPlugin(renderer))`.
 * @param {THREE.WebGPURenderer} renderer
 * @returns {(parser: GLTFParser) => GLTFLoaderPlugin}
 */
export function tnxPlugin(renderer) {
  return parser => ({ name: 'texnodal', loadTexture: index => textureOf(parser, index, renderer) });
}

/**
 * Gives null for a texture that is not a `.tnx` file, which leaves it to the `GLTFLoader`.
 * @type {(parser: GLTFParser, index: number, renderer: THREE.WebGPURenderer) => Promise<THREE.Texture> | null}
 */
function textureOf(parser, index, renderer) {
  const { source } = parser.json.textures[index], { mimeType, uri = '' } = parser.json.images?.[source] ?? {};
  if (mimeType !== 'image/x-tnx' && !/\.tnx($|\?)|^data:image\/x-tnx/i.test(uri)) return null;
  const loader = new TnxLoader(renderer, parser.options.manager);
  loader.setRequestHeader(parser.fileLoader.requestHeader).setWithCredentials(parser.fileLoader.withCredentials);
  // The parser applies the sampler, but it would turn a failure into a material with no map. So the cause is taken aside.
  return new Promise((resolve, reject) => {
    /** @type {TnxLoader['load']} */
    const load = (url, onLoad, onProgress) => loader.load(url, onLoad, onProgress, error => {
      const isEmbedded = error instanceof TnxError && /^(blob|data):/.test(url);
      reject(isEmbedded ? new TnxError(error.kind, error.message.replace(url, `image ${source}`)) : error);
    });
    parser.loadTextureImage(index, source, /** @type {THREE.Loader} */ ({ load })).then(resolve, reject);
  });
}
