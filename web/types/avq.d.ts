/** @type {(parameters: Parameters) => import('./payload.js').Check} */
export const avqCheck: (parameters: Parameters) => import("./payload.js").Check;
export type Parameters = {
    hasAlpha: boolean;
    nodeBits: number;
    grid: number;
    tableWords: number;
    sharedWords: number;
};
export type Class = {
    start: number;
    gain: number;
    indexBits: number;
    lacking: number;
    entryShift: number;
    tileShift: number;
};
