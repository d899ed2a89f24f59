// Refuses the payloads that the library refuses, although their size and checksum are right. docs/formats.md has the rules.

import { ensure } from './error.js';

/**
 * One layer of one level.
 * @typedef {{blocks: number, data: DataView}} Surface
 */

/**
 * It is given the words that all levels share, and every surface in the order of the file.
 * @typedef {(shared: DataView, surfaces: Surface[]) => void} Check
 */

/** @type {(holds: unknown, cause: string) => asserts holds} */
export const ensureSound = (holds, cause) => ensure(holds, 'malformed', cause);

/**
 * Each block of a surface starts with so many indices into a codebook.
 * @type {(indicesPerBlock: number, entries: number) => Check}
 */
export const indicesCheck = (indicesPerBlock, entries) => (_, surfaces) => {
  const isWide = entries > 256;
  for (const { blocks, data } of surfaces) {
    for (let at = 0; at < blocks * indicesPerBlock; at++) {
      const index = isWide ? data.getUint16(2 * at, true) : data.getUint8(at);
      if (index >= entries) ensureSound(false, `index ${index} is beyond the codebook of ${entries} entries`);
    }
  }
};

/** The bytes of `nvq`'s shared words at which the shifts and the widths of its four fields are. */
const [SHIFTS_AT, WIDTHS_AT] = [40, 44];

/** @type {(nodeBits: number, indicesPerBlock: number, entries: number) => Check} */
export const nvqCheck = (nodeBits, indicesPerBlock, entries) => (shared, surfaces) => {
  for (let field = 0; field < 4; field++) {
    const [shift, width] = [shared.getUint8(SHIFTS_AT + field), shared.getUint8(WIDTHS_AT + field)];
    // The fourth field is alpha, which nodes of 16 bits lack. A node's top bit belongs to the gain.
    const widest = field === 3 && nodeBits === 16 ? 0 : 8;
    ensureSound(width <= widest && shift + width < nodeBits, 'a field lies beyond its node');
  }
  indicesCheck(indicesPerBlock, entries)(shared, surfaces);
};

/** A half float without its sign is NaN if it is above this. */
const HALF_INFINITY = 0x7c00;

/** @type {Check} */
export const halvesCheck = (_, surfaces) => {
  for (const { data } of surfaces) {
    for (let at = 0; at < data.byteLength; at += 2) {
      ensureSound((data.getUint16(at, true) & 0x7fff) <= HALF_INFINITY, 'the texture has NaN, which .tnx does not hold');
    }
  }
};
