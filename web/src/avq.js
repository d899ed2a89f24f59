// Checks the payload of an `avq` texture, by the rules under "What a reader refuses" in docs/formats.md.

import { ensureSound } from './payload.js';

/** @typedef {{hasAlpha: boolean, nodeBits: number, grid: number, tableWords: number, sharedWords: number}} Parameters */
/** @typedef {{start: number, gain: number, indexBits: number, lacking: number, entryShift: number, tileShift: number}} Class */

/** The shared word at which each part of the header starts. */
const AT = { axes: 0, origin: 16, masks: 20, nodeBits: 24, grid: 25, keep: 26, fill: 27, rebuildsZ: 28, terms: 29, classes: 36 };
const [FOUR, CLASSES] = [[0, 1, 2, 3], [0, 1, 2, 3, 4, 5, 6, 7]];
const [WIDEST_FIELD, WIDEST_INDEX, SHORTEST_LITERAL, SYMMETRY_BITS] = [12, 13, 24, 3];
const [GROUP_BLOCKS, MASK_BITS, GAIN_OF_ONE] = [32, 17, 16384];

/** No term of a colour, and no sum of terms, may be further from 0. That keeps a decoder's floats exact. */
const FURTHEST = 1000;

/** @type {(view: DataView, index: number) => number} */
const word = (view, index) => view.getUint32(4 * index, true);

/** @type {(mask: number) => number} */
const lowestBit = mask => (mask & -mask) >>> 0 || 1;

/** @type {(values: number[]) => number} */
const sum = values => values.reduce((total, value) => total + value, 0);

/** @type {(shared: DataView, parameters: Parameters) => void} */
function checkNodes(shared, { hasAlpha, nodeBits, grid }) {
  const agrees = word(shared, AT.nodeBits) === nodeBits && word(shared, AT.grid) === grid;
  ensureSound(agrees, "the payload's nodes contradict the header");
  const masks = FOUR.map(field => word(shared, AT.masks + field));
  const fit = masks.every(mask => mask < 2 ** nodeBits && mask / lowestBit(mask) < 2 ** WIDEST_FIELD);
  ensureSound(fit && (hasAlpha || !masks[3]), 'a field lies beyond its node');
  for (const channel of FOUR) {
    const origin = shared.getFloat32(4 * (AT.origin + channel), true);
    const axes = FOUR.map(field => shared.getFloat32(4 * (AT.axes + 4 * field + channel), true));
    const steps = axes.map((axis, field) => axis * lowestBit(masks[field]));
    const terms = axes.map((axis, field) => axis * masks[field]);
    const ends = [Math.min, Math.max].map(side => origin + sum(terms.map(term => side(term, 0))));
    const areWhole = [origin, ...steps].every(value => Number.isInteger(Math.fround(256 * value)));
    const areNear = [...terms, ...ends].every(value => Math.abs(value) <= FURTHEST);
    ensureSound(areWhole && areNear, "the nodes' axes are too long or too fine");
  }
}

/** @type {(shared: DataView, number: number) => Class} */
function classOf(shared, number) {
  const at = 4 * (AT.classes + 2 * number);
  const [indexBits, lacking, entryShift, tileShift] = FOUR.map(byte => shared.getUint8(at + 4 + byte));
  return { start: shared.getUint16(at, true), gain: shared.getUint16(at + 2, true), indexBits, lacking, entryShift, tileShift };
}

/** @type {(each: Class) => boolean} */
function isWellFormed({ start, gain, indexBits, lacking, entryShift, tileShift }) {
  if (indexBits >= SHORTEST_LITERAL) {
    return [24, 32].includes(indexBits) && gain === GAIN_OF_ONE && lacking === SYMMETRY_BITS && !start && !entryShift && !tileShift;
  }
  return tileShift <= 4 && [0, tileShift].includes(entryShift) && indexBits <= WIDEST_INDEX && lacking <= SYMMETRY_BITS;
}

/**
 * Checks the classes, and gives the length of each one's code.
 * @type {(shared: DataView, tableWords: number) => number[]}
 */
function codeLengths(shared, tableWords) {
  const lengths = CLASSES.map(number => {
    const each = classOf(shared, number);
    ensureSound(isWellFormed(each), `class ${number} is not one that the format has`);
    const end = each.start + 2 ** (Math.max(each.indexBits + each.lacking - SYMMETRY_BITS, 0) + each.entryShift);
    ensureSound(each.indexBits >= SHORTEST_LITERAL || end <= tableWords, `the indices of class ${number} reach beyond the codebooks`);
    return each.indexBits * (16 >> each.tileShift);
  });
  ensureSound(lengths[0] === 0, 'class 0 has a code');
  /** @type {(number: number) => number[]} */
  const termsOf = number => CLASSES.filter(k => k && (k & number) === k).map(k => shared.getInt32(4 * (AT.terms + k - 1), true));
  ensureSound(CLASSES.every(number => sum(termsOf(number)) === lengths[number]), 'the lengths of codes contradict the classes');
  return lengths;
}

/**
 * Checks that each group's codes start where the last one's end, from bit `start` on. It gives the bit at which they all end.
 * @type {(surface: import('./payload.js').Surface, start: number, lengths: number[], hasAlpha: boolean) => number}
 */
function endOfCodes({ blocks, data }, start, lengths, hasAlpha) {
  const groups = Math.ceil(blocks / GROUP_BLOCKS);
  let end = start;
  for (let group = 0; group < groups; group++) {
    const [offset, low, middle, high] = FOUR.map(index => word(data, 4 * group + index));
    ensureSound(offset === end, `a group of blocks starts at bit ${offset}, but those before it end at ${end}`);
    const kinds = 4 * groups + 2 * group, masked = hasAlpha ? word(data, kinds) & word(data, kinds + 1) : 0;
    for (let block = 0; block < Math.min(GROUP_BLOCKS, blocks - GROUP_BLOCKS * group); block++) {
      const number = low >>> block & 1 | (middle >>> block & 1) << 1 | (high >>> block & 1) << 2;
      end += lengths[number] + MASK_BITS * (masked >>> block & 1);
    }
  }
  return end;
}

/** @type {(parameters: Parameters) => import('./payload.js').Check} */
export const avqCheck = parameters => (shared, surfaces) => {
  const { hasAlpha, tableWords, sharedWords } = parameters;
  checkNodes(shared, parameters);
  ensureSound((word(shared, AT.keep) | word(shared, AT.fill)) >>> 24 === 0, 'hidden texels have alpha');
  ensureSound(word(shared, AT.rebuildsZ) <= 1, 'the flag that rebuilds Z is neither 0 nor 1');
  const lengths = codeLengths(shared, tableWords);
  const end = surfaces.reduce((start, surface) => endOfCodes(surface, start, lengths, hasAlpha), 32 * tableWords);
  const needed = Math.floor(end / 32) + 2;
  ensureSound(needed === sharedWords && end < 2 ** 32, `the blocks' classes need ${needed} shared words, not ${sharedWords}`);
};
