// Records the compute passes that decode or transcode a storage buffer into an ordinary texture.

import { ensure } from './error.js';
import { sizeOf } from './file.js';

/** @typedef {{device: GPUDevice, file: import('./file.js').TnxFile, buffer: GPUBuffer}} Source */

/** The blocks of a workgroup. */
const [ACROSS, DOWN] = [16, 4];

/** About the most bytes of blocks that go through the buffer at a time, which every device's limits allow. */
const BAND_BYTES = 1 << 24;

/** @type {WeakMap<GPUDevice, Map<string, GPUComputePipeline>>} */
const pipelines = new WeakMap();

/** @type {(device: GPUDevice, code: string) => GPUComputePipeline} */
function pipelineOf(device, code) {
  const known = pipelines.get(device) ?? new Map();
  if (!known.has(code)) {
    const module = device.createShaderModule({ label: 'texnodal', code });
    pipelines.set(device, known.set(code, device.createComputePipeline({ layout: 'auto', compute: { module } })));
  }
  return known.get(code);
}

/** @type {(device: GPUDevice, content: Uint8Array, usage: number) => GPUBuffer} */
export function filledBuffer(device, content, usage) {
  const buffer = device.createBuffer({ label: 'texnodal', size: content.length, usage, mappedAtCreation: true });
  new Uint8Array(buffer.getMappedRange()).set(content);
  buffer.unmap();
  return buffer;
}

/** @type {(source: Source, commands: GPUCommandEncoder, code: string, region: number[], output: GPUBindingResource, blocks: number[]) => void} */
function recordPass({ device, buffer }, commands, code, region, output, [columns, rows]) {
  const uniform = filledBuffer(device, new Uint8Array(Uint32Array.from(region).buffer), GPUBufferUsage.UNIFORM);
  const entries = [{ buffer }, { buffer: uniform }, output].map((resource, binding) => ({ binding, resource }));
  const [pipeline, pass] = [pipelineOf(device, code), commands.beginComputePass({ label: 'texnodal' })];
  pass.setPipeline(pipeline);
  pass.setBindGroup(0, device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries }));
  pass.dispatchWorkgroups(Math.ceil(columns / ACROSS), Math.ceil(rows / DOWN));
  pass.end();
}

/**
 * A texture to sample, with the file's levels and layers, and in sRGB if the file and the format can be.
 * @type {(source: Source, linear: GPUTextureFormat) => GPUTexture}
 */
function sampled({ device, file }, linear) {
  const { maxTextureDimension2D: side, maxTextureArrayLayers: layers } = device.limits;
  const fits = Math.max(file.width, file.height) <= side && file.layers <= layers;
  ensure(fits, 'device', `the device's textures have at most ${layers} layers of ${side}x${side}: request higher limits, or sample it in place`);
  const isSrgb = file.colorSpace === 'srgb' && !/^bc[456]|float/.test(linear);
  return device.createTexture({
    label: 'texnodal',
    size: [file.width, file.height, file.layers],
    mipLevelCount: file.levels,
    format: isSrgb ? /** @type {GPUTextureFormat} */ (`${linear}-srgb`) : linear,
    usage: GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_DST | GPUTextureUsage.COPY_SRC,
  });
}

/** @type {(source: Source, commands: GPUCommandEncoder, code: string) => GPUTexture} */
export function recordDecode(source, commands, code) {
  const { device, file } = source, format = file.isHdr ? 'rgba16float' : 'rgba8unorm';
  const texture = sampled(source, format);
  // A shader cannot write an sRGB texture, but a copy can.
  const usage = GPUTextureUsage.STORAGE_BINDING | GPUTextureUsage.COPY_SRC;
  const scratch = device.createTexture({ size: sizeOf(file, 0), format, usage });
  for (let level = 0; level < file.levels; level++) {
    const size = sizeOf(file, level);
    for (let layer = 0; layer < file.layers; layer++) {
      recordPass(source, commands, code, [0, 0, level, layer], scratch.createView(), size.map(side => Math.ceil(side / 4)));
      commands.copyTextureToTexture({ texture: scratch }, { texture, mipLevel: level, origin: [0, 0, layer] }, size);
    }
  }
  return texture;
}

/** @type {(source: Source, commands: GPUCommandEncoder, code: string, format: GPUTextureFormat) => GPUTexture} */
export function recordTranscode(source, commands, code, format) {
  const { device, file } = source, texture = sampled(source, format);
  const bytesPerRow = 256 * Math.ceil(file.width / 4 * (/^bc[14]/.test(format) ? 8 : 16) / 256);
  const mostRows = DOWN * Math.ceil(Math.min(file.height / 4, BAND_BYTES / bytesPerRow) / DOWN);
  const buffer = device.createBuffer({ size: mostRows * bytesPerRow, usage: GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_SRC });
  for (let level = 0; level < file.levels; level++) {
    const [columns, allRows] = sizeOf(file, level).map(side => Math.ceil(side / 4));
    for (let layer = 0; layer < file.layers; layer++) {
      for (let first = 0; first < allRows; first += mostRows) {
        const rows = Math.min(mostRows, allRows - first);
        recordPass(source, commands, code, [first, bytesPerRow / 4, level, layer], { buffer }, [columns, rows]);
        commands.copyBufferToTexture({ buffer, bytesPerRow }, { texture, mipLevel: level, origin: [0, 4 * first, layer] }, [4 * columns, 4 * rows]);
      }
    }
  }
  return texture;
}
