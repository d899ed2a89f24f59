// Joins the pieces of shaders.js into the very text that the Rust library gives.

import { ensure } from './error.js';
import { ENDINGS, PIECES, VARIANTS } from './shaders.js';

/** @typedef {import('./file.js').TnxFile} TnxFile */
/** @typedef {'repeat' | 'mirror' | 'clamp'} Wrap */
/** @typedef {'bc7' | 'bc1' | 'bc4' | 'bc5' | 'astc' | 'bc3' | 'bc6h'} Target The last two only for a file that is in them already. */

/**
 * @typedef {object} SamplerOptions
 * @property {string} [name] The prefix of the functions' names. Default: `tex`.
 * @property {number} [group] Default: 0.
 * @property {number} [binding] Default: 0.
 * @property {'nearest' | 'bilinear' | 'trilinear' | 'anisotropic' | 'stochastic' | 'quad'} [filter] Default: trilinear.
 * @property {Wrap | [Wrap, Wrap]} [wrap] For both axes, or for each. Default: repeat.
 * @property {number} [maxAnisotropy] From 1 to the default of 16.
 */

const FILTERS = ['nearest', 'bilinear', 'trilinear', 'anisotropic', 'stochastic', 'quad'];
const WRAPS = ['repeat', 'mirror', 'clamp'];
const REALTIME_TARGETS = ['bc7', 'bc1', 'bc4', 'bc5', 'astc'];

/** @type {(runs: number[][]) => string} */
const joined = runs => runs.flatMap(([start, end]) => PIECES.slice(start, end)).join('');

/** @type {(list: string[], name: string, what: string) => number} */
function numberOf(list, name, what) {
  ensure(list.includes(name), 'invalid-argument', `unknown ${what} "${name}": choose from ${list.join(', ')}`);
  return list.indexOf(name);
}

/**
 * WGSL that declares the file's storage buffer and defines `NAME_sample(uv)` and the rest. Append it to your shader.
 * @param {TnxFile} file
 * @param {SamplerOptions} [options]
 * @returns {string}
 */
export function samplerWgsl(file, options = {}) {
  const { name = 'tex', group = 0, binding = 0, filter = 'trilinear', wrap = 'repeat', maxAnisotropy = 16 } = options;
  ensure(/^[a-z]\w*$/i.test(name), 'invalid-argument', `the name "${name}" must start with a letter and have only letters, digits and underscores`);
  ensure([group, binding].every(number => Number.isInteger(number) && number >= 0), 'invalid-argument', 'group and binding must be whole numbers');
  ensure(Number.isInteger(maxAnisotropy) && maxAnisotropy >= 1 && maxAnisotropy <= 16, 'invalid-argument', 'maxAnisotropy must be from 1 to 16');
  const [u, v] = (Array.isArray(wrap) ? wrap : [wrap, wrap]).map(mode => numberOf(WRAPS, mode, 'wrap'));
  return joined([...VARIANTS[file.variant].sampler, ...ENDINGS[filter === 'quad' ? 'quad' : 'tap']])
    .replace('@group(0) @binding(0)', `@group(${group}) @binding(${binding})`)
    .replace(/(?<=^const tnx_filter = ).*;/m, `${numberOf(FILTERS, filter, 'filter')}u;`)
    .replace(/(?<=^const tnx_wrap = ).*;/m, `vec2u(${u}u, ${v}u);`)
    .replace(/(?<=^const tnx_max_anisotropy = ).*;/m, `${maxAnisotropy}u;`)
    .replaceAll('tnx_', 'NAME_tnx_')
    .replaceAll('NAME_', `${name}_`);
}

/**
 * A compute shader, with the entry point `decode`, that decodes a level into a storage texture.
 * @param {TnxFile} file
 * @returns {string}
 */
export function decoderWgsl(file) {
  return joined([...VARIANTS[file.variant].blocks, ...ENDINGS[file.isHdr ? 'rgba16float' : 'rgba8unorm']]);
}

/**
 * A compute shader, with the entry point `transcode`, that writes the blocks of a hardware format into a buffer.
 * @param {TnxFile} file
 * @param {Target} target
 * @returns {string}
 */
export function transcoderWgsl(file, target) {
  const { blocks } = VARIANTS[file.variant];
  if (file.native && file.format === target) return joined([...blocks, ...ENDINGS.copy]);
  numberOf(REALTIME_TARGETS, target, 'target');
  ensure(!file.isHdr, 'unsupported', `the texture is high dynamic range, which transcoding to ${target} would clip`);
  const keepsAlpha = file.alphaMode === 'opaque' || target === 'bc7' || target === 'astc';
  ensure(keepsAlpha, 'invalid-argument', `the texture has alpha, which transcoding to ${target} would drop: use bc7 or astc`);
  return joined([...blocks, ...ENDINGS[target]]);
}
