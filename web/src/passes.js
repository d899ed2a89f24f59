// Records a compute pass over a storage buffer. Every such shader binds the buffer, a region and an output.

/** @typedef {{device: GPUDevice, file: import('./file.js').TnxFile, buffer: GPUBuffer}} Source */

/** The blocks of a workgroup. */
export const WORKGROUP = { across: 16, down: 4 };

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
export function recordPass({ device, buffer }, commands, code, region, output, [columns, rows]) {
  const uniform = filledBuffer(device, new Uint8Array(Uint32Array.from(region).buffer), GPUBufferUsage.UNIFORM);
  const entries = [{ buffer }, { buffer: uniform }, output].map((resource, binding) => ({ binding, resource }));
  const [pipeline, pass] = [pipelineOf(device, code), commands.beginComputePass({ label: 'texnodal' })];
  pass.setPipeline(pipeline);
  pass.setBindGroup(0, device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries }));
  pass.dispatchWorkgroups(Math.ceil(columns / WORKGROUP.across), Math.ceil(rows / WORKGROUP.down));
  pass.end();
}
