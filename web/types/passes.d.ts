export function filledBuffer(device: GPUDevice, content: Uint8Array, usage: number): GPUBuffer;
export function recordPass(source: Source, commands: GPUCommandEncoder, code: string, region: number[], output: GPUBindingResource, blocks: number[]): void;
export namespace WORKGROUP {
    let across: number;
    let down: number;
}
export type Source = {
    device: GPUDevice;
    file: import("./file.js").TnxFile;
    buffer: GPUBuffer;
};
