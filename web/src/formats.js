// What each format's parameters mean for its size and its shader, as docs/formats.md specifies.

import { avqCheck } from './avq.js';
import { halvesCheck, indicesCheck, nvqCheck } from './payload.js';

/**
 * @typedef {object} Layout
 * @property {number[]} variant What its WGSL depends on.
 * @property {boolean} isSound Whether the other parameters are in range.
 * @property {number} sharedWords
 * @property {(width: number, height: number) => number} surfaceWords
 * @property {import('./payload.js').Check} [check] Throws if the payload breaks a rule of the format.
 * @property {GPUTextureFormat} [native] WebGPU's name for it, without `-srgb`, if hardware takes its blocks.
 */

/** @typedef {{name: string, isHdr?: boolean, hasAlpha: boolean, layout: (parameters: number[]) => Layout}} Format */

/** @type {(bits: number) => number} */
const words = bits => Math.ceil(bits / 32);

/** @type {(size: (columns: number, rows: number, blocks: number) => number) => Layout['surfaceWords']} */
const byBlocks = size => (width, height) => {
  const [columns, rows] = [Math.ceil(width / 4), Math.ceil(height / 4)];
  return size(columns, rows, columns * rows);
};

/** @type {(tile: number) => number} */
const tileTexels = tile => (tile & 255) * (tile >>> 8);

/** @type {(indexBits: number) => Format['layout']} */
const colorDistribution = indexBits => ([nodeBits, pattern, ...unused]) => {
  const cells = [0, 1, 2, 3, 4, 5, 6, 7, 8].filter(cell => !pattern || pattern >> cell & 1);
  const [right, down] = [Math.max(...cells.map(cell => cell % 3)), Math.floor(Math.max(...cells) / 3)];
  const surfaceWords = byBlocks((columns, rows, blocks) => {
    const selectors = pattern ? 0 : Math.ceil(blocks / 10);
    return words(16 * indexBits * blocks) + selectors + words((columns + right) * (rows + down) * nodeBits);
  });
  return { variant: [nodeBits, pattern], isSound: !unused.some(Boolean), sharedWords: 0, surfaceWords };
};

/** @type {Format['layout']} */
const vq = ([texelBits, tile, entries, unused]) => {
  const indexBits = entries > 256 ? 16 : 8;
  return {
    variant: [texelBits, tile, indexBits],
    isSound: entries >= 1 && entries <= 8192 && !unused,
    sharedWords: words(entries * tileTexels(tile) * texelBits),
    surfaceWords: byBlocks((columns, rows, blocks) => words(16 * blocks / tileTexels(tile) * indexBits)),
    check: indicesCheck(16 / tileTexels(tile), entries),
  };
};

/** @type {Format['layout']} */
const nvq = ([nodeBits, tile, entries, unused]) => ({
  variant: [nodeBits, tile],
  isSound: entries >= 1 && entries <= 256 && !unused,
  sharedWords: 16 + entries * tileTexels(tile),
  surfaceWords: byBlocks((columns, rows, blocks) => {
    return words(16 * blocks / tileTexels(tile) * 8) + words(2 * blocks) + words((columns + 1) * (rows + 1) * nodeBits);
  }),
  check: nvqCheck(nodeBits, 16 / tileTexels(tile), entries),
});

/** @type {Format['layout']} */
const avq = ([alpha, nodes, tableWords, sharedWords]) => {
  const [nodeBits, grid] = [nodes & 255, nodes >>> 8];
  const records = byBlocks((columns, rows, blocks) => Math.ceil(blocks / 32) * (alpha ? 6 : 4));
  /** @type {(side: number) => number} */
  const along = side => (side - 1 >> grid) + 2;
  return {
    variant: [alpha],
    isSound: nodeBits <= 32 && (grid === 2 || grid === 3) && tableWords >= 52 && tableWords <= 65536 && tableWords < sharedWords,
    sharedWords,
    surfaceWords: (width, height) => records(width, height) + Math.floor(along(width) * along(height) * nodeBits / 32) + 2,
    check: avqCheck({ hasAlpha: alpha === 1, nodeBits, grid, tableWords, sharedWords }),
  };
};

/** @type {(surfaceWords: Layout['surfaceWords'], ...names: GPUTextureFormat[]) => Format['layout']} */
const plain = (surfaceWords, ...names) => ([variant, ...unused]) => (
  { variant: [variant], isSound: !unused.some(Boolean), sharedWords: 0, surfaceWords, native: names[variant] }
);

/** @type {Format['layout']} */
const halves = parameters => ({ ...plain((width, height) => 2 * width * height)(parameters), check: halvesCheck });

const [HALF_BLOCKS, WHOLE_BLOCKS] = [2, 4].map(size => byBlocks((columns, rows, blocks) => size * blocks));

/**
 * By their numbers in a header.
 * @type {Record<number, Format | undefined>}
 */
export const FORMATS = {
  1: { name: 'cd', hasAlpha: true, layout: colorDistribution(2) },
  2: { name: 'cd8', hasAlpha: true, layout: colorDistribution(3) },
  3: { name: 'vq', hasAlpha: true, layout: vq },
  4: { name: 'nvq', hasAlpha: true, layout: nvq },
  5: { name: 'bc1', hasAlpha: true, layout: plain(HALF_BLOCKS, 'bc1-rgba-unorm') },
  6: { name: 'bc3', hasAlpha: true, layout: plain(WHOLE_BLOCKS, 'bc3-rgba-unorm') },
  7: { name: 'bc4', hasAlpha: false, layout: plain(HALF_BLOCKS, 'bc4-r-unorm') },
  8: { name: 'bc5', hasAlpha: false, layout: plain(WHOLE_BLOCKS, 'bc5-rg-unorm') },
  9: { name: 'bc7', hasAlpha: true, layout: plain(WHOLE_BLOCKS, 'bc7-rgba-unorm') },
  10: { name: 'rgba8', hasAlpha: true, layout: plain((width, height) => width * height) },
  11: { name: 'avq', hasAlpha: true, layout: avq },
  13: { name: 'bc6h', hasAlpha: false, isHdr: true, layout: plain(WHOLE_BLOCKS, 'bc6h-rgb-ufloat', 'bc6h-rgb-float') },
  14: { name: 'rgba16f', hasAlpha: true, isHdr: true, layout: halves },
};
