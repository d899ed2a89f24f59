// Draws a .tnx file beside its source. The page's address may name them, as ?texture=URL&source=URL.

import { TnxTexture, parseTnx } from '../src/index.js';

/** The instance's number says which to draw: 0 the source, 1 the storage buffer, 2 the hardware's texture. */
const WGSL = `
@group(0) @binding(1) var source: texture_2d<f32>;
@group(0) @binding(2) var transcoded: texture_2d<f32>;

struct Corner {
    @builtin(position) position: vec4f,
    @location(0) @interpolate(flat) way: u32,
}

@vertex fn cover(@builtin(vertex_index) number: u32, @builtin(instance_index) way: u32) -> Corner {
    return Corner(vec4f(vec2f(vec2u(number & 1u, number >> 1u)) * 4.0 - 1.0, 0.0, 1.0), way);
}

@fragment fn shade(corner: Corner) -> @location(0) vec4f {
    let at = vec2u(corner.position.xy);
    let in_place = tex_sample_level(corner.position.xy / vec2f(tex_dimensions(0u)), 0.0);
    let color = array(textureLoad(source, at, 0), in_place, textureLoad(transcoded, at, 0))[corner.way];
    return vec4f(color.rgb * color.a, 1.0);
}`;

const status = /** @type {HTMLElement} */ (document.getElementById('status'));
const canvas = /** @type {HTMLCanvasElement} */ (document.getElementById('canvas'));
const [wipe, way] = ['wipe', 'way'].map(id => /** @type {HTMLInputElement} */ (document.getElementById(id)));

/** @type {(name: string, usual: string) => Promise<Response>} */
async function download(name, usual) {
  const url = new URLSearchParams(location.search).get(name) ?? usual, response = await fetch(url);
  if (!response.ok) throw new Error(`${url} is not there: docs/web.md says how to make it`);
  return response;
}

/** @type {() => Promise<GPUDevice>} */
async function openDevice() {
  const adapter = await navigator.gpu?.requestAdapter();
  if (!adapter) throw new Error('this browser has no WebGPU');
  const wanted = /** @type {const} */ (['texture-compression-bc', 'texture-compression-astc']);
  return adapter.requestDevice({ requiredFeatures: wanted.filter(feature => adapter.features.has(feature)) });
}

/** @type {(device: GPUDevice, picture: ImageBitmap, format: GPUTextureFormat) => GPUTexture} */
function uploadPicture(device, picture, format) {
  const context = /** @type {OffscreenCanvasRenderingContext2D} */ (new OffscreenCanvas(picture.width, picture.height).getContext('2d'));
  context.drawImage(picture, 0, 0);
  const size = [picture.width, picture.height], usage = GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_DST;
  const texture = device.createTexture({ size, format, usage });
  device.queue.writeTexture({ texture }, context.getImageData(0, 0, size[0], size[1]).data, { bytesPerRow: 4 * size[0] }, size);
  return texture;
}

/** @type {() => Promise<void>} */
async function start() {
  const file = parseTnx(await (await download('texture', '../../brick.tnx')).arrayBuffer());
  const { width, height } = file, blob = await (await download('source', '../../assets/brick.png')).blob();
  const picture = await createImageBitmap(blob, { resizeWidth: width, resizeHeight: height, colorSpaceConversion: 'none' });
  const device = await openDevice(), texture = new TnxTexture(device, file), loading = device.createCommandEncoder();
  const transcoded = texture.decodeBest(loading);
  device.queue.submit([loading.finish()]);

  const format = file.colorSpace === 'srgb' || file.isHdr ? 'rgba8unorm-srgb' : 'rgba8unorm';
  const context = /** @type {GPUCanvasContext} */ (Object.assign(canvas, { width, height }).getContext('webgpu'));
  context.configure({ device, format: 'rgba8unorm', viewFormats: [format] });
  const module = device.createShaderModule({ code: WGSL + texture.samplerWgsl({ filter: 'bilinear' }) });
  const pipeline = await device.createRenderPipelineAsync({ layout: 'auto', vertex: { module }, fragment: { module, targets: [{ format }] } });
  const views = [uploadPicture(device, picture, format), transcoded].map(plain => plain.createView({ dimension: '2d', arrayLayerCount: 1 }));
  const entries = [texture.bindGroupEntry(0), ...views.map((resource, at) => ({ binding: 1 + at, resource }))];
  const group = device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries });

  const draw = () => {
    const commands = device.createCommandEncoder(), view = context.getCurrentTexture().createView({ format });
    const pass = commands.beginRenderPass({ colorAttachments: [{ view, loadOp: 'clear', storeOp: 'store' }] });
    const split = Math.round(width * Number(wipe.value) / 100);
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, group);
    for (const [left, right, instance] of [[0, split, 0], [split, width, way.value === 'best' ? 2 : 1]]) {
      pass.setScissorRect(left, 0, right - left, height);
      pass.draw(3, 1, 0, instance);
    }
    pass.end();
    device.queue.submit([commands.finish()]);
  };
  wipe.oninput = way.oninput = draw;
  draw();
  const size = `${width}x${height}, ${(file.payload.length / 1024).toFixed(1)} KiB`;
  status.textContent = `The source on the left, and ${file.format} on the right: ${size}. In hardware it is ${transcoded.format}.`;
}

start().catch(error => { status.textContent = `Cannot draw: ${error.message}`; });
