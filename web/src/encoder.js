// `texnodal/encoder`: the encoders and decoders, in WebAssembly. They work on the calling thread, so a page runs them in a worker.

import startModule, * as wasm from '../wasm/texnodal.js';
import { TnxError, ensure } from './error.js';

export { TnxError } from './error.js';

/** @typedef {ArrayBuffer | ArrayBufferView | Blob} FileContent */

/**
 * An image from the top left, such as an `ImageData`. The length of `data` tells the channels: grey, grey and alpha, RGB or
 * RGBA. Floats are linear light.
 * @typedef {{width: number, height: number, data: Uint8Array | Uint8ClampedArray | Uint16Array | Float32Array, name?: string}} Pixels
 */

/**
 * An image or texture file, or pixels. A name goes into errors and warnings, and helps to guess a role or a cube's face.
 * @typedef {FileContent | {name: string, content: FileContent} | Pixels} Source
 */

/** @typedef {string | number | boolean | readonly number[] | readonly string[] | undefined} OptionValue */

/**
 * The flags of `texnodal encode`, in camel case: `{ format: 'bc7', mipmaps: true }`, or `{ role: 'normal', target: 'web' }`.
 * `onProgress` is called with the fraction that is done, and an exception from it stops the work.
 * @typedef {{onProgress?: (fraction: number) => void} & Record<string, OptionValue | ((fraction: number) => void)>} EncodeOptions
 */

/**
 * What `texnodal info --json` tells of a texture. It also has its format's parameters.
 * @typedef {{format: string, width: number, height: number, levels: number, layers: number, shape: string, color_space: string,
 *   alpha_mode: string, normal_map: boolean, bits_per_texel: number, buffer_bytes: number, swizzle?: string}} Description
 */

/**
 * How good an encode is, with the keys of `texnodal encode --json`. High dynamic range has `mpsnr` in place of `psnr`.
 * @typedef {{psnr?: number, mpsnr?: number, scored_on: string, worst: {level: number, layer: number, psnr?: number, mpsnr?: number},
 *   encode_seconds: number, role?: string, copied?: boolean, angular_error_degrees?: number}} Report
 */

/** @type {Promise<unknown> | undefined} */
let started;

/**
 * Loads the module. The other functions do that by themselves, so call this only to load it sooner or from another place.
 * @param {string | URL | Response | BufferSource | WebAssembly.Module} [module] By default, the file that is in the package.
 * @returns {Promise<void>}
 */
export async function init(module) {
  started ??= start(module).catch(error => {
    started = undefined;
    throw error;
  });
  await started;
}

/** @type {(module: Parameters<typeof init>[0]) => Promise<unknown>} */
async function start(module = new URL('../wasm/texnodal_bg.wasm', import.meta.url)) {
  // Node cannot fetch a file. Its own module is not imported by name, since a bundler would look for that.
  const node = /** @type {{process?: {getBuiltinModule?: (name: string) => {readFile: (url: URL) => Promise<BufferSource>}}}} */ (globalThis).process;
  const files = node?.getBuiltinModule?.('node:fs/promises');
  return startModule({ module_or_path: files && module instanceof URL && module.protocol === 'file:' ? await files.readFile(module) : module });
}

/**
 * Runs a call into the module, and turns its failure into a `TnxError`.
 * @type {<T>(call: () => T, name?: string) => T}
 */
function guarded(call, name) {
  const prefix = name ? `${name}: ` : '';
  try {
    return call();
  } catch (error) {
    if (Array.isArray(error)) throw new TnxError(error[0], prefix + error[1]);
    if (!(error instanceof WebAssembly.RuntimeError)) throw error;
    wasm.__wbg_reset_state();
    throw new TnxError('aborted', `${prefix}the encoder stopped, for lack of memory or over a damaged file; earlier textures cannot be used any more`);
  }
}

/** @type {(what: string, value: number) => number} */
function wholeNumber(what, value) {
  ensure(Number.isInteger(value) && value >= 0 && value < 2 ** 32, 'invalid-argument', `the ${what} must be a whole number, not ${value}`);
  return value;
}

/** @type {(source: Exclude<Source, Pixels>) => Promise<{name: string | undefined, bytes: Uint8Array}>} */
async function fileOf(source) {
  const { name, content = /** @type {FileContent} */ (source) } = /** @type {{name?: string, content?: FileContent}} */ (source ?? {});
  if (content instanceof Blob) return { name, bytes: new Uint8Array(await content.arrayBuffer()) };
  if (ArrayBuffer.isView(content)) return { name, bytes: new Uint8Array(content.buffer, content.byteOffset, content.byteLength) };
  ensure(content instanceof ArrayBuffer, 'invalid-argument', `a source must be a file's bytes, a Blob or pixels, not ${typeof content}`);
  return { name, bytes: new Uint8Array(content) };
}

/**
 * Reads a source, and gives a function that adds it to a job.
 * @type {(source: Source) => Promise<(job: wasm.Job) => void>}
 */
async function adderOf(source) {
  if (!source || typeof source !== 'object' || !('data' in source)) {
    const { name, bytes } = await fileOf(source);
    return job => job.add_file(name, bytes);
  }
  const { name, data } = source, [width, height] = [wholeNumber('width', source.width), wholeNumber('height', source.height)];
  if (data instanceof Uint16Array) return job => job.add_u16(name, width, height, data);
  if (data instanceof Float32Array) return job => job.add_f32(name, width, height, data);
  const isBytes = data instanceof Uint8Array || data instanceof Uint8ClampedArray;
  ensure(isBytes, 'invalid-argument', 'the data of pixels must be a Uint8Array, Uint8ClampedArray, Uint16Array or Float32Array');
  return job => job.add_u8(name, width, height, new Uint8Array(data.buffer, data.byteOffset, data.length));
}

/** A size is written as 6x6, and a mode for each axis as clamp,repeat. @type {(value: unknown) => string} */
const textOf = value => Array.isArray(value) ? value.join(typeof value[0] === 'number' ? 'x' : ',') : String(value);

/**
 * Compresses an image, to the same bytes as `texnodal encode` gives. A list of sources makes an array, or with `cubemap` a cube map.
 * @param {Source | Source[]} source
 * @param {EncodeOptions} [options]
 * @returns {Promise<Texture>}
 */
export async function encode(source, { onProgress, ...options } = {}) {
  const [adders] = await Promise.all([Promise.all([source].flat().map(adderOf)), init()]);
  const settings = { ...Array.isArray(source) && { array: !options.cubemap }, ...options };
  /** What `onProgress` has thrown. It must not pass through the module, which would skip Rust's clean-up. @type {unknown[]} */
  const thrown = [];
  /** @type {(fraction: number) => boolean} */
  const tell = fraction => {
    try {
      onProgress?.(fraction);
    } catch (error) {
      thrown.push(error);
    }
    return thrown.length === 0;
  };
  const start = performance.now();
  try {
    const texture = new Texture(guarded(() => run(adders, settings, tell)), start);
    onProgress?.(1);
    return texture;
  } catch (error) {
    throw thrown.length ? thrown[0] : error;
  }
}

/** @type {(adders: ((job: wasm.Job) => void)[], settings: Record<string, unknown>, tell: (fraction: number) => boolean) => wasm.Texture} */
function run(adders, settings, tell) {
  const job = new wasm.Job();
  let hasTrapped = false;
  try {
    for (const [name, value] of Object.entries(settings).filter(([, value]) => value !== undefined)) {
      job.set(name.replace(/[A-Z]/g, capital => `_${capital.toLowerCase()}`), textOf(value));
    }
    adders.forEach(add => add(job));
    return job.run(tell);
  } catch (error) {
    hasTrapped = error instanceof WebAssembly.RuntimeError;
    throw error;
  } finally {
    // It holds a copy of the sources. After a trap, the module must not be called until it has been reset.
    if (!hasTrapped) job.free();
  }
}

/**
 * Reads a `.tnx`, KTX2, KTX, DDS or `.astc` file.
 * @param {Exclude<Source, Pixels>} file
 * @returns {Promise<Texture>}
 */
export async function open(file) {
  const [{ name, bytes }] = await Promise.all([fileOf(file), init()]);
  return new Texture(guarded(() => wasm.Texture.open(bytes), name));
}

/**
 * Any image or texture file as a picture for a canvas: RGBA with straight alpha, and high dynamic range clipped to sRGB.
 * @param {Exclude<Source, Pixels>} file
 * @returns {Promise<{width: number, height: number, data: Uint8ClampedArray<ArrayBuffer>}>}
 */
export async function picture(file) {
  const [{ name, bytes }] = await Promise.all([fileOf(file), init()]);
  const image = guarded(() => new wasm.Picture(bytes), name);
  return { width: image.width(), height: image.height(), data: new Uint8ClampedArray(/** @type {ArrayBuffer} */ (image.into_bytes().buffer)) };
}

/** A compressed texture with all its levels and layers. `encode` and `open` give one. */
export class Texture {
  #native;

  /**
   * Not for callers.
   * @param {unknown} native
   * @param {number} [start] When its encode began. The module has no clock.
   */
  constructor(native, start = 0) {
    this.#native = /** @type {wasm.Texture} */ (native);
    const report = this.#native.report();
    /** A texture that was opened has none. @readonly @type {Report | undefined} */
    this.report = report ? { ...JSON.parse(report), encode_seconds: (performance.now() - start) / 1000 } : undefined;
    /** @readonly @type {Description} */
    this.description = JSON.parse(guarded(() => this.#native.description()));
    /** What was lost, or is likely to surprise. @readonly */
    this.warnings = this.#native.warnings();
    /** The kind of file that it was made for or read from, such as `ktx2`. @readonly */
    this.extension = this.#native.extension();
  }

  /**
   * The content of a file. Its own kind of file keeps settings such as Zstandard.
   * @param {string} [container] `tnx`, `ktx2`, `dds` or `astc`. The default is its own `extension`.
   * @returns {Uint8Array<ArrayBuffer>}
   */
  toBytes(container = this.extension) {
    return /** @type {Uint8Array<ArrayBuffer>} */ (guarded(() => this.#native.to_bytes(container)));
  }

  /**
   * The stored texels as RGBA: floats for a format of high dynamic range, and otherwise bytes.
   * @param {{level?: number, layer?: number}} [surface]
   * @returns {{width: number, height: number, data: Uint8Array | Float32Array}}
   */
  decode({ level = 0, layer = 0 } = {}) {
    const place = /** @type {const} */ ([wholeNumber('level', level), wholeNumber('layer', layer)]);
    const data = guarded(() => this.#native.is_hdr() ? this.#native.decode_hdr(...place) : this.#native.decode(...place));
    const [width, height] = [this.description.width, this.description.height].map(side => Math.max(side >> level, 1));
    return { width, height, data };
  }

  /** Frees its memory at once, and not when it is collected. A loop over many large images needs that. */
  free() {
    this.#native.free();
  }
}
