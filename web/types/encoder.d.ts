/**
 * Loads the module. The other functions do that by themselves, so call this only to load it sooner or from another place.
 * @param {string | URL | Response | BufferSource | WebAssembly.Module} [module] By default, the file that is in the package.
 * @returns {Promise<void>}
 */
export function init(module?: string | URL | Response | BufferSource | WebAssembly.Module): Promise<void>;
/**
 * Compresses an image, to the same bytes as `texnodal encode` gives. A list of sources makes an array, or with `cubemap` a cube map.
 * @param {Source | Source[]} source
 * @param {EncodeOptions} [options]
 * @returns {Promise<Texture>}
 */
export function encode(source: Source | Source[], { onProgress, ...options }?: EncodeOptions): Promise<Texture>;
/**
 * Reads a `.tnx`, KTX2, KTX, DDS or `.astc` file.
 * @param {Exclude<Source, Pixels>} file
 * @returns {Promise<Texture>}
 */
export function open(file: Exclude<Source, Pixels>): Promise<Texture>;
/**
 * Any image or texture file as a picture for a canvas: RGBA with straight alpha, and high dynamic range clipped to sRGB.
 * @param {Exclude<Source, Pixels>} file
 * @returns {Promise<{width: number, height: number, data: Uint8ClampedArray<ArrayBuffer>}>}
 */
export function picture(file: Exclude<Source, Pixels>): Promise<{
    width: number;
    height: number;
    data: Uint8ClampedArray<ArrayBuffer>;
}>;
export { TnxError } from "./error.js";
/** A compressed texture with all its levels and layers. `encode` and `open` give one. */
export class Texture {
    /**
     * Not for callers.
     * @param {unknown} native
     * @param {number} [start] When its encode began. The module has no clock.
     */
    constructor(native: unknown, start?: number);
    /** A texture that was opened has none. @readonly @type {Report | undefined} */
    readonly report: Report | undefined;
    /** @readonly @type {Description} */
    readonly description: Description;
    /** What was lost, or is likely to surprise. @readonly */
    readonly warnings: string[];
    /** The kind of file that it was made for or read from, such as `ktx2`. @readonly */
    readonly extension: string;
    /**
     * The content of a file. Its own kind of file keeps settings such as Zstandard.
     * @param {string} [container] `tnx`, `ktx2`, `dds` or `astc`. The default is its own `extension`.
     * @returns {Uint8Array<ArrayBuffer>}
     */
    toBytes(container?: string): Uint8Array<ArrayBuffer>;
    /**
     * The stored texels as RGBA: floats for a format of high dynamic range, and otherwise bytes.
     * @param {{level?: number, layer?: number}} [surface]
     * @returns {{width: number, height: number, data: Uint8Array | Float32Array}}
     */
    decode({ level, layer }?: {
        level?: number;
        layer?: number;
    }): {
        width: number;
        height: number;
        data: Uint8Array | Float32Array;
    };
    /** Frees its memory at once, and not when it is collected. A loop over many large images needs that. */
    free(): void;
    #private;
}
export type FileContent = ArrayBuffer | ArrayBufferView | Blob;
/**
 * An image from the top left, such as an `ImageData`. The length of `data` tells the channels: grey, grey and alpha, RGB or
 * RGBA. Floats are linear light.
 */
export type Pixels = {
    width: number;
    height: number;
    data: Uint8Array | Uint8ClampedArray | Uint16Array | Float32Array;
    name?: string;
};
/**
 * An image or texture file, or pixels. A name goes into errors and warnings, and helps to guess a role or a cube's face.
 */
export type Source = FileContent | {
    name: string;
    content: FileContent;
} | Pixels;
export type OptionValue = string | number | boolean | readonly number[] | readonly string[] | undefined;
/**
 * The flags of `texnodal encode`, in camel case: `{ format: 'bc7', mipmaps: true }`, or `{ role: 'normal', target: 'web' }`.
 * `onProgress` is called with the fraction that is done, and an exception from it stops the work.
 */
export type EncodeOptions = {
    onProgress?: (fraction: number) => void;
} & Record<string, OptionValue | ((fraction: number) => void)>;
/**
 * What `texnodal info --json` tells of a texture. It also has its format's parameters.
 */
export type Description = {
    format: string;
    width: number;
    height: number;
    levels: number;
    layers: number;
    shape: string;
    color_space: string;
    alpha_mode: string;
    normal_map: boolean;
    bits_per_texel: number;
    buffer_bytes: number;
    swizzle?: string;
};
/**
 * How good an encode is, with the keys of `texnodal encode --json`. High dynamic range has `mpsnr` in place of `psnr`.
 */
export type Report = {
    psnr?: number;
    mpsnr?: number;
    scored_on: string;
    worst: {
        level: number;
        layer: number;
        psnr?: number;
        mpsnr?: number;
    };
    encode_seconds: number;
    role?: string;
    copied?: boolean;
    angular_error_degrees?: number;
};
