/**
 * A decode or transcode that is recorded a part at a time, so that a large texture neither stalls a frame nor trips the
 * system's watchdog. `beginBest`, `beginTranscode` and `beginDecode` of a `TnxTexture` make one, and that texture must not be
 * destroyed until this is done.
 */
export class TnxConversion {
    /**
     * Not for callers: use the methods of `TnxTexture`.
     * @param {Source} source
     * @param {string} code A decoder for a plain format, or else a transcoder.
     * @param {GPUTextureFormat} format That of the result, without `-srgb`.
     */
    constructor(source: Source, code: string, format: GPUTextureFormat);
    /**
     * The result. It can be bound at once, and is whole when the last of the commands has been submitted.
     * @readonly
     */
    readonly texture: GPUTexture;
    /** Whether every command has been recorded. */
    get isDone(): boolean;
    /**
     * Records the commands for so many more texels, rounded up to 16 rows, or for all that are left. Even 0 makes progress.
     * @param {GPUCommandEncoder} commands
     * @param {number} texels
     * @returns {void}
     */
    record(commands: GPUCommandEncoder, texels: number): void;
    /**
     * Submits all that is left, about four million texels a submission, and returns the result without waiting for it.
     * @returns {GPUTexture}
     */
    submit(): GPUTexture;
    #private;
}
export type Source = import("./passes.js").Source;
/**
 * Whole rows of one surface, in texels.
 */
export type Band = {
    level: number;
    layer: number;
    top: number;
    width: number;
    height: number;
};
