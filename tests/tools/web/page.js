// What browser.test.mjs runs in the page.
import { crc32 } from '../../../web/src/crc.js';
import { TnxTexture, decoderWgsl, parseTnx, samplerWgsl, transcoderWgsl } from '../../../web/src/index.js';
import { VARIANTS } from '../../../web/src/shaders.js';

const adapter = await navigator.gpu.requestAdapter({ featureLevel: new URLSearchParams(location.search).get('level') ?? 'core' });
export const features = ['texture-compression-bc', 'texture-compression-astc'].filter(feature => adapter.features.has(feature));
const device = await adapter.requestDevice({ requiredFeatures: features });
export const isCore = device.features.has('core-features-and-limits');
device.onuncapturederror = ({ error }) => console.error(error.message);

const open = async url => parseTnx(await (await fetch(url)).arrayBuffer());

async function readSurface(texture, mipLevel, layer) {
  const isPlain = texture.format.startsWith('rgba'), side = isPlain ? 1 : 4;
  const unit = /^bc[14]|16float/.test(texture.format) ? 8 : isPlain ? 4 : 16;
  const [columns, rows] = [texture.width, texture.height].map(length => Math.ceil(Math.max(1, length >> mipLevel) / side));
  const bytesPerRow = 256 * Math.ceil(columns * unit / 256), commands = device.createCommandEncoder();
  const buffer = device.createBuffer({ size: bytesPerRow * rows, usage: GPUBufferUsage.COPY_DST | GPUBufferUsage.MAP_READ });
  commands.copyTextureToBuffer({ texture, mipLevel, origin: [0, 0, layer] }, { buffer, bytesPerRow }, [columns * side, rows * side]);
  device.queue.submit([commands.finish()]);
  await buffer.mapAsync(GPUMapMode.READ);
  const bytes = new Uint8Array(buffer.getMappedRange());
  return Array.from({ length: rows }, (_, row) => bytes.subarray(row * bytesPerRow, row * bytesPerRow + columns * unit));
}

/** A texture's format, and the CRC-32 of its surfaces, level by level. */
async function summary(texture) {
  const rows = [];
  for (let level = 0; level < texture.mipLevelCount; level++) {
    for (let layer = 0; layer < texture.depthOrArrayLayers; layer++) rows.push(...await readSurface(texture, level, layer));
  }
  return [texture.format, crc32(rows)];
}

/** The summary of the texture that a method makes of a file. */
export async function made(url, method, target) {
  const commands = device.createCommandEncoder();
  const texture = new TnxTexture(device, await open(url))[method](commands, target);
  device.queue.submit([commands.finish()]);
  return summary(texture);
}

/** The number of submissions that a conversion takes at so many `texels` each, and the summary of its result. */
export async function spread(url, method, texels) {
  const conversion = new TnxTexture(device, await open(url))[method]();
  let submissions = 0;
  for (; !conversion.isDone; submissions++) {
    const commands = device.createCommandEncoder();
    conversion.record(commands, texels);
    device.queue.submit([commands.finish()]);
  }
  return [submissions, await summary(conversion.texture)];
}

/** The summary of a conversion that submits itself. */
export const submitted = async (url, method) => summary(new TnxTexture(device, await open(url))[method]().submit());

/** What the device's sampler gives at `place` of the texture that a method makes, when it is bound with this `dimension`. */
export async function sampledAs(url, method, dimension, place) {
  const view = new TnxTexture(device, await open(url))[method]().submit().createView({ dimension });
  const code = `@group(0) @binding(0) var image: texture_${dimension.replace('-', '_')}<f32>;
    @group(0) @binding(1) var how: sampler;
    @vertex fn cover(@builtin(vertex_index) i: u32) -> @builtin(position) vec4f { return vec4f(vec2f(vec2u(i & 1u, i >> 1u)) * 4.0 - 1.0, 0.0, 1.0); }
    @fragment fn shade() -> @location(0) vec4f { return textureSampleLevel(image, how, ${place}, 0.0); }`;
  const module = device.createShaderModule({ code }), format = 'rgba8unorm';
  const pipeline = await device.createRenderPipelineAsync({ layout: 'auto', vertex: { module }, fragment: { module, targets: [{ format }] } });
  const output = device.createTexture({ size: [1, 1], format, usage: GPUTextureUsage.RENDER_ATTACHMENT | GPUTextureUsage.COPY_SRC });
  const entries = [view, device.createSampler()].map((resource, binding) => ({ binding, resource }));
  const commands = device.createCommandEncoder();
  const pass = commands.beginRenderPass({ colorAttachments: [{ view: output.createView(), loadOp: 'clear', storeOp: 'store' }] });
  pass.setPipeline(pipeline);
  pass.setBindGroup(0, device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries }));
  pass.draw(3);
  pass.end();
  device.queue.submit([commands.finish()]);
  return [...(await readSurface(output, 0, 0))[0]];
}

/** What the browser's compiler says of each variant's shaders, and how many it was given. */
export async function complaints() {
  const caller = `@fragment fn main(@location(0) uv: vec2f) -> @location(0) vec4f {
    return tex_sample(uv) + tex_sample_cube(uv.xyx) + tex_sample_random(uv, uv.xyxy) + tex_load(tex_dimensions(0u), 0u); }`;
  const texts = Object.keys(VARIANTS).flatMap(variant => {
    const format = variant.split('/')[0], isHdr = /6h|16f/.test(format);
    const file = { variant, format, isHdr, alphaMode: 'opaque', native: format.startsWith('bc') };
    // The patterns of cd and cd8 differ only in two constants, so all but the usual ones take one filter and one target.
    const count = /^cd8?\/\d+\/(?!(0|27|255)$)/.test(variant) ? 1 : 6;
    const filters = ['bilinear', 'nearest', 'trilinear', 'anisotropic', 'stochastic', 'quad'].slice(0, count);
    const targets = [...isHdr ? [] : ['bc7', 'bc1', 'bc4', 'bc5', 'astc'], ...file.native ? [format] : []].slice(0, count);
    return [decoderWgsl(file), ...filters.map(filter => caller + samplerWgsl(file, { filter })), ...targets.map(target => transcoderWgsl(file, target))]
      .map(code => [variant, code]);
  });
  const found = [];
  for (const [variant, code] of texts) {
    const { messages } = await device.createShaderModule({ code }).getCompilationInfo();
    found.push(...messages.map(({ message }) => `${variant}: ${message}`));
  }
  return [texts.length, found];
}
