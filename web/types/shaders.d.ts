/** @type {string[]} */
export const PIECES: string[];
/** @type {Record<string, {sampler: number[][], blocks: number[][]}>} */
export const VARIANTS: Record<string, {
    sampler: number[][];
    blocks: number[][];
}>;
/** @type {Record<string, number[][]>} */
export const ENDINGS: Record<string, number[][]>;
