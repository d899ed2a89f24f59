/**
 * By their numbers in a header.
 * @type {Record<number, Format | undefined>}
 */
export const FORMATS: Record<number, Format | undefined>;
export type Layout = {
    /**
     * What its WGSL depends on.
     */
    variant: number[];
    /**
     * Whether the other parameters are in range.
     */
    isSound: boolean;
    sharedWords: number;
    surfaceWords: (width: number, height: number) => number;
    /**
     * Throws if the payload breaks a rule of the format.
     */
    check?: import("./payload.js").Check | undefined;
    /**
     * WebGPU's name for it, without `-srgb`, if hardware takes its blocks.
     */
    native?: GPUTextureFormat | undefined;
};
export type Format = {
    name: string;
    isHdr?: boolean;
    hasAlpha: boolean;
    layout: (parameters: number[]) => Layout;
};
