/** A texture that stays compressed in a storage buffer. */
export class TnxTexture {
    /**
     * Uploads a file that `parseTnx` has read.
     * @param {GPUDevice} device
     * @param {TnxFile} file
     */
    constructor(device: GPUDevice, file: TnxFile);
    /** @readonly */
    readonly device: GPUDevice;
    /** @readonly */
    readonly file: import("./file.js").TnxFile;
    /** @readonly */
    readonly buffer: GPUBuffer;
    /**
     * WGSL that defines `NAME_sample(uv)` and the rest. Append it to your shader.
     * @param {import('./wgsl.js').SamplerOptions} [options]
     * @returns {string}
     */
    samplerWgsl(options?: import("./wgsl.js").SamplerOptions): string;
    /**
     * @param {number} binding
     * @param {number} [visibility] Default: the fragment and compute stages.
     * @returns {GPUBindGroupLayoutEntry}
     */
    layoutEntry(binding: number, visibility?: number): GPUBindGroupLayoutEntry;
    /**
     * @param {number} binding
     * @returns {GPUBindGroupEntry}
     */
    bindGroupEntry(binding: number): GPUBindGroupEntry;
    /**
     * Records commands that decode every level and layer into a new texture of RGBA8, or of RGBA16F for an HDR format.
     * @param {GPUCommandEncoder} commands
     * @returns {GPUTexture}
     */
    decode(commands: GPUCommandEncoder): GPUTexture;
    /**
     * Records commands that turn every level and layer into a new texture of a hardware format. ASTC has blocks of 4x4.
     * @param {GPUCommandEncoder} commands
     * @param {Target} target
     * @returns {GPUTexture}
     */
    transcode(commands: GPUCommandEncoder, target: Target): GPUTexture;
    /**
     * The best form that the device can draw in hardware: the file's own blocks, BC7 or ASTC, or else plain texels.
     * @param {GPUCommandEncoder} commands
     * @returns {GPUTexture}
     */
    decodeBest(commands: GPUCommandEncoder): GPUTexture;
    /**
     * `decode`, to be spread over several submissions.
     * @returns {TnxConversion}
     */
    beginDecode(): TnxConversion;
    /**
     * `transcode`, to be spread over several submissions.
     * @param {Target} target
     * @returns {TnxConversion}
     */
    beginTranscode(target: Target): TnxConversion;
    /**
     * `decodeBest`, to be spread over several submissions.
     * @returns {TnxConversion}
     */
    beginBest(): TnxConversion;
    /** Frees the storage buffer. Textures that were made from it live on. */
    destroy(): void;
}
export type TnxFile = import("./file.js").TnxFile;
export type Target = import("./wgsl.js").Target;
import { TnxConversion } from './conversion.js';
