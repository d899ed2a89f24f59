/**
 * WGSL that declares the file's storage buffer and defines `NAME_sample(uv)` and the rest. Append it to your shader.
 * @param {TnxFile} file
 * @param {SamplerOptions} [options]
 * @returns {string}
 */
export function samplerWgsl(file: TnxFile, options?: SamplerOptions): string;
/**
 * A compute shader, with the entry point `decode`, that decodes a level into a storage texture.
 * @param {TnxFile} file
 * @returns {string}
 */
export function decoderWgsl(file: TnxFile): string;
/**
 * A compute shader, with the entry point `transcode`, that writes the blocks of a hardware format into a buffer.
 * @param {TnxFile} file
 * @param {Target} target
 * @returns {string}
 */
export function transcoderWgsl(file: TnxFile, target: Target): string;
export type TnxFile = import("./file.js").TnxFile;
export type Wrap = "repeat" | "mirror" | "clamp";
/**
 * The last two only for a file that is in them already.
 */
export type Target = "bc7" | "bc1" | "bc4" | "bc5" | "astc" | "bc3" | "bc6h";
export type SamplerOptions = {
    /**
     * The prefix of the functions' names. Default: `tex`.
     */
    name?: string | undefined;
    /**
     * Default: 0.
     */
    group?: number | undefined;
    /**
     * Default: 0.
     */
    binding?: number | undefined;
    /**
     * Default: trilinear.
     */
    filter?: "quad" | "nearest" | "bilinear" | "trilinear" | "anisotropic" | "stochastic" | undefined;
    /**
     * For both axes, or for each. Default: repeat.
     */
    wrap?: Wrap | [Wrap, Wrap] | undefined;
    /**
     * From 1 to the default of 16.
     */
    maxAnisotropy?: number | undefined;
};
