import { crc32 } from './crc.js';
import { ensure } from './error.js';
import { FORMATS } from './formats.js';
import { VARIANTS } from './shaders.js';

/**
 * A checked `.tnx` file.
 * @typedef {object} TnxFile
 * @property {string} format Such as `avq`.
 * @property {string} variant Files with the same one have the same WGSL, and can share a pipeline.
 * @property {number} width
 * @property {number} height
 * @property {number} levels
 * @property {number} layers A cube face counts as a layer.
 * @property {'single' | 'array' | 'cube'} shape
 * @property {'linear' | 'srgb'} colorSpace
 * @property {'opaque' | 'straight' | 'premultiplied' | 'data'} alphaMode
 * @property {boolean} isNormalMap Whether it was encoded as a normal map. X is then in red and Y in green, unless it has a `normalSwizzle`.
 * @property {string | undefined} normalSwizzle The swizzle through which a normal map was stored. With `rrrg`, X is grey and Y is alpha.
 * @property {boolean} isHdr Whether its texels are half floats.
 * @property {GPUTextureFormat | undefined} native WebGPU's name for its blocks, without `-srgb`, if hardware takes them.
 * @property {Uint8Array} payload The content of the storage buffer. It is a view of the bytes that were given.
 */

const MAGIC = [0x89, 0x54, 0x4e, 0x58, 0x0d, 0x0a, 0x1a, 0x0a];
const [HEADER_BYTES, DIRECTORY_WORDS, MAX_SIZE, MAX_LAYERS] = [64, 64, 16384, 2048];
/** The bits of the header's flags. */
const [IS_NORMAL_MAP, IS_SWIZZLED] = [1, 2];

/** @type {(holds: unknown, what: string) => asserts holds} */
const ensureKnown = (holds, what) => ensure(holds, 'unsupported', `${what} is unknown to this texnodal: a newer one may read the file`);

/** @type {<T>(list: readonly T[], number: number, what: string) => T} */
function lookUp(list, number, what) {
  ensureKnown(number < list.length, `${what} ${number}`);
  return list[number];
}

/**
 * Checks a header's flags, and returns the swizzle that their upper half may hold.
 * @type {(flags: number) => string | undefined}
 */
function swizzleOf(flags) {
  if (flags <= IS_NORMAL_MAP) return undefined;
  const swizzle = [16, 20, 24, 28].map(shift => 'rgba01'.charAt(flags >>> shift & 15)).join('');
  const isSound = (flags & 0xffff) === (IS_NORMAL_MAP | IS_SWIZZLED) && swizzle.length === 4 && swizzle !== 'rgba';
  ensureKnown(isSound, 'a reserved field of the header');
  return swizzle;
}

/**
 * The width and height of a mip level.
 * @type {(file: {width: number, height: number}, level: number) => number[]}
 */
export const sizeOf = ({ width, height }, level) => [width, height].map(side => Math.max(1, side >> level));

/**
 * Reads a `.tnx` file, and refuses whatever the Rust library refuses. It throws a `TnxError` that says what is wrong.
 * @param {ArrayBuffer | ArrayBufferView} content
 * @returns {TnxFile}
 */
export function parseTnx(content) {
  const bytes = ArrayBuffer.isView(content) ? new Uint8Array(content.buffer, content.byteOffset, content.byteLength) : new Uint8Array(content);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  /** @type {(at: number) => number} */
  const word = at => view.getUint32(at, true);
  const payload = checkedPayload(bytes, view);
  const [number, parameters] = [view.getUint16(10, true), [32, 36, 40, 44].map(word)];
  const format = FORMATS[number];
  const normalSwizzle = swizzleOf(word(28));
  ensureKnown(!word(56), 'a reserved field of the header');
  ensureKnown(format, `format ${number}`);
  const layout = format.layout(parameters), variant = [format.name, ...layout.variant].join('/');
  ensureKnown(layout.isSound && variant in VARIANTS, `the variant [${parameters.join(', ')}] of ${format.name}`);
  const alphaMode = lookUp(/** @type {const} */ (['opaque', 'straight', 'premultiplied', 'data']), bytes[13], 'alpha mode');
  const file = {
    format: format.name,
    variant,
    width: word(16),
    height: word(20),
    levels: bytes[15],
    layers: word(24),
    shape: lookUp(/** @type {const} */ (['single', 'array', 'cube']), bytes[14], 'shape'),
    colorSpace: lookUp(/** @type {const} */ (['linear', 'srgb']), bytes[12], 'colour space'),
    alphaMode: format.hasAlpha ? alphaMode : 'opaque',
    isNormalMap: Boolean(word(28) & IS_NORMAL_MAP),
    normalSwizzle,
    isHdr: Boolean(format.isHdr),
    native: layout.native,
    payload,
  };
  checkExtent(file);
  const [directory, length] = planned(file, layout);
  ensure(4 * length === payload.length, 'malformed', `the header describes ${4 * length} bytes of payload, not ${payload.length}`);
  ensure(directory.every((value, at) => value === word(HEADER_BYTES + 4 * at)), 'malformed', "the payload's directory contradicts the header");
  layout.check?.(wordsOf(payload, 0, layout.sharedWords), surfacesOf(file, directory, layout));
  return file;
}

/**
 * A run of the words that follow the directory.
 * @type {(payload: Uint8Array, start: number, count: number) => DataView}
 */
const wordsOf = (payload, start, count) => new DataView(payload.buffer, payload.byteOffset + 4 * (DIRECTORY_WORDS + start), 4 * count);

/** @type {(file: TnxFile, directory: number[], layout: import('./formats.js').Layout) => import('./payload.js').Surface[]} */
function surfacesOf({ levels, layers, payload }, directory, layout) {
  return Array.from({ length: levels * layers }, (_, number) => {
    const [width, height, start, stride] = directory.slice(4 + 4 * Math.floor(number / layers));
    const data = wordsOf(payload, start + stride * (number % layers), layout.surfaceWords(width, height));
    return { blocks: Math.ceil(width / 4) * Math.ceil(height / 4), data };
  });
}

/** @type {(bytes: Uint8Array, view: DataView) => Uint8Array} */
function checkedPayload(bytes, view) {
  ensure(bytes.length > 0, 'malformed', 'the file is empty');
  ensure(bytes.subarray(0, MAGIC.length).every((byte, at) => byte === MAGIC[at]), 'malformed', 'not a .tnx file');
  ensure(bytes.length >= HEADER_BYTES, 'malformed', 'the file is truncated within its header');
  ensureKnown(view.getUint16(8, true) === 1, `.tnx version ${view.getUint16(8, true)}`);
  const payload = bytes.subarray(HEADER_BYTES), promised = Number(view.getBigUint64(48, true));
  ensure(payload.length >= promised, 'malformed', `the file is truncated: its payload has ${payload.length} of ${promised} bytes`);
  ensure(payload.length === promised, 'malformed', `the file has ${payload.length - promised} stray bytes after its payload`);
  ensure(crc32([bytes.subarray(0, 60), payload]) === view.getUint32(60, true), 'malformed', 'the checksum is wrong: the file is corrupt');
  return payload;
}

/** @type {(file: TnxFile) => void} */
function checkExtent({ width, height, levels, layers, shape }) {
  const [size, longest] = [`${width}x${height}`, Math.max(width, height)], most = 32 - Math.clz32(longest);
  ensure(width > 0 && height > 0 && longest <= MAX_SIZE, 'malformed', `the size ${size} is not from 1x1 to ${MAX_SIZE}x${MAX_SIZE}`);
  ensure(levels >= 1 && levels <= most, 'malformed', `${size} has 1 to ${most} levels, not ${levels}`);
  const fits = { single: layers === 1, array: true, cube: layers % 6 === 0 && width === height }[shape];
  ensure(fits && layers >= 1 && layers <= MAX_LAYERS, 'malformed', `a texture of the shape "${shape}" cannot have ${layers} layers of ${size}`);
}

/**
 * The directory that a file must have, and the words of its payload.
 * @type {(file: TnxFile, layout: import('./formats.js').Layout) => [number[], number]}
 */
function planned(file, layout) {
  const directory = [file.levels, file.layers, Number(file.colorSpace === 'srgb'), 0];
  let offset = 4 * Math.ceil(layout.sharedWords / 4);
  for (let level = 0; level < file.levels; level++) {
    const [width, height] = sizeOf(file, level), stride = 4 * Math.ceil(layout.surfaceWords(width, height) / 4);
    directory.push(width, height, offset, stride);
    offset += stride * file.layers;
  }
  while (directory.length < DIRECTORY_WORDS) directory.push(...directory.slice(-4));
  return [directory, DIRECTORY_WORDS + offset];
}
