/**
 * One layer of one level.
 * @typedef {{blocks: number, data: DataView}} Surface
 */
/**
 * It is given the words that all levels share, and every surface in the order of the file.
 * @typedef {(shared: DataView, surfaces: Surface[]) => void} Check
 */
/** @type {(holds: unknown, cause: string) => asserts holds} */
export const ensureSound: (holds: unknown, cause: string) => asserts holds;
/**
 * Each block of a surface starts with so many indices into a codebook.
 * @type {(indicesPerBlock: number, entries: number) => Check}
 */
export const indicesCheck: (indicesPerBlock: number, entries: number) => Check;
/** @type {(nodeBits: number, indicesPerBlock: number, entries: number) => Check} */
export const nvqCheck: (nodeBits: number, indicesPerBlock: number, entries: number) => Check;
/** @type {Check} */
export const halvesCheck: Check;
/**
 * One layer of one level.
 */
export type Surface = {
    blocks: number;
    data: DataView;
};
/**
 * It is given the words that all levels share, and every surface in the order of the file.
 */
export type Check = (shared: DataView, surfaces: Surface[]) => void;
