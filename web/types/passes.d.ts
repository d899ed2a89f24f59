export function filledBuffer(device: GPUDevice, content: Uint8Array, usage: number): GPUBuffer;
export function recordDecode(source: Source, commands: GPUCommandEncoder, code: string): GPUTexture;
export function recordTranscode(source: Source, commands: GPUCommandEncoder, code: string, format: GPUTextureFormat): GPUTexture;
export type Source = {
    device: GPUDevice;
    file: import("./file.js").TnxFile;
    buffer: GPUBuffer;
};
