/**
 * Reads a `.tnx` file, and refuses whatever the Rust library refuses. It throws a `TnxError` that says what is wrong.
 * @param {ArrayBuffer | ArrayBufferView} content
 * @returns {TnxFile}
 */
export function parseTnx(content: ArrayBuffer | ArrayBufferView): TnxFile;
/**
 * The width and height of a mip level.
 * @type {(file: {width: number, height: number}, level: number) => number[]}
 */
export const sizeOf: (file: {
    width: number;
    height: number;
}, level: number) => number[];
/**
 * A checked `.tnx` file.
 */
export type TnxFile = {
    /**
     * Such as `avq`.
     */
    format: string;
    /**
     * Files with the same one have the same WGSL, and can share a pipeline.
     */
    variant: string;
    width: number;
    height: number;
    levels: number;
    /**
     * A cube face counts as a layer.
     */
    layers: number;
    shape: "single" | "array" | "cube";
    colorSpace: "linear" | "srgb";
    alphaMode: "opaque" | "straight" | "premultiplied" | "data";
    /**
     * Whether it was encoded as a normal map. X is then in red and Y in green, unless it has a `normalSwizzle`.
     */
    isNormalMap: boolean;
    /**
     * The swizzle through which a normal map was stored. With `rrrg`, X is grey and Y is alpha.
     */
    normalSwizzle: string | undefined;
    /**
     * Whether its texels are half floats.
     */
    isHdr: boolean;
    /**
     * WebGPU's name for its blocks, without `-srgb`, if hardware takes them.
     */
    native: GPUTextureFormat | undefined;
    /**
     * The content of the storage buffer. It is a view of the bytes that were given.
     */
    payload: Uint8Array;
};
