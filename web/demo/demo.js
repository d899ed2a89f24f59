// Draws a .tnx file beside its source. The page's address may name them, as ?texture=URL&source=URL. A texture with no
// source is drawn in place on the left.

import { TnxTexture, parseTnx } from '../src/index.js';

/** @typedef {import('../src/file.js').TnxFile} TnxFile */

/** What is drawn, as the number of an instance. */
const [SOURCE, IN_PLACE, IN_HARDWARE] = [0, 1, 2];

/** @type {(file: TnxFile) => string} */
const wgslFor = ({ alphaMode, format, colorSpace, isHdr }) => `
@group(0) @binding(1) var source: texture_2d<f32>;
@group(0) @binding(2) var transcoded: texture_2d<f32>;

const is_light = ${colorSpace === 'srgb' || isHdr};
const is_premultiplied = ${alphaMode === 'premultiplied'};
const is_opacity = ${alphaMode === 'straight' || alphaMode === 'premultiplied'};
const is_grey = ${format === 'bc4'};

struct Corner {
    @builtin(position) position: vec4f,
    @location(0) @interpolate(flat) way: u32,
}

@vertex fn cover(@builtin(vertex_index) number: u32, @builtin(instance_index) way: u32) -> Corner {
    return Corner(vec4f(vec2f(vec2u(number & 1u, number >> 1u)) * 4.0 - 1.0, 0.0, 1.0), way);
}

fn to_srgb(light: vec3f) -> vec3f {
    return select(1.055 * pow(light, vec3f(1.0 / 2.4)) - 0.055, light * 12.92, light < vec3f(0.0031308));
}

@fragment fn shade(corner: Corner) -> @location(0) vec4f {
    let at = vec2u(corner.position.xy);
    let in_place = tex_sample_level(corner.position.xy / vec2f(tex_dimensions(0u)), 0.0);
    let texel = saturate(array(textureLoad(source, at, 0), in_place, textureLoad(transcoded, at, 0))[corner.way]);
    var color = select(texel.rgb, texel.rrr, is_grey);
    var alpha = select(1.0, texel.a, is_opacity);
    if is_premultiplied && corner.way != ${SOURCE}u {
        // The page blends in sRGB, so the colour is made straight first. A flame's light raises its alpha.
        alpha = max(alpha, max(color.r, max(color.g, color.b)));
        color /= max(alpha, 1e-6);
    }
    return vec4f(select(color, to_srgb(color), is_light) * alpha, alpha);
}`;

const [status, frame, divider] = ['status', 'frame', 'divider'].map(id => /** @type {HTMLElement} */ (document.getElementById(id)));
const canvas = /** @type {HTMLCanvasElement} */ (document.getElementById('canvas'));
const [wipe, way] = ['wipe', 'way'].map(id => /** @type {HTMLInputElement} */ (document.getElementById(id)));

/**
 * Fetches a file and reads it. Whatever goes wrong, the error names the file.
 * @type {<T>(url: string, read: (response: Response) => Promise<T>) => Promise<T>}
 */
async function load(url, read) {
  try {
    const response = await fetch(url);
    if (!response.ok) throw new Error(`it is not there (${response.status}): docs/web.md says how to make one`);
    return await read(response);
  } catch (cause) {
    throw new Error(`${url}: ${/** @type {Error} */ (cause).message}`, { cause });
  }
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

/** @type {(draw: () => void) => void} */
function listen(draw) {
  wipe.oninput = way.oninput = draw;
  canvas.onpointerdown = canvas.onpointermove = event => {
    if (!event.buttons) return;
    wipe.value = String(100 * event.offsetX / canvas.clientWidth);
    draw();
  };
}

/** @type {() => Promise<void>} */
async function start() {
  const asked = new URLSearchParams(location.search), textureUrl = asked.get('texture') ?? '../../brick.tnx';
  const sourceUrl = asked.get('source') ?? (asked.has('texture') ? null : '../../assets/brick.png');
  const file = await load(textureUrl, async response => parseTnx(await response.arrayBuffer())), { width, height } = file;
  const sizing = /** @type {const} */ ({ resizeWidth: width, resizeHeight: height, colorSpaceConversion: 'none' });
  const picture = sourceUrl && await load(sourceUrl, async response => createImageBitmap(await response.blob(), sizing));
  const device = await openDevice(), texture = new TnxTexture(device, file), loading = device.createCommandEncoder();
  const transcoded = texture.decodeBest(loading);
  device.queue.submit([loading.finish()]);

  const format = 'rgba8unorm', context = /** @type {GPUCanvasContext} */ (Object.assign(canvas, { width, height }).getContext('webgpu'));
  context.configure({ device, format, alphaMode: 'premultiplied' });
  const module = device.createShaderModule({ code: wgslFor(file) + texture.samplerWgsl({ filter: 'bilinear' }) });
  const pipeline = await device.createRenderPipelineAsync({ layout: 'auto', vertex: { module }, fragment: { module, targets: [{ format }] } });
  const source = picture ? uploadPicture(device, picture, file.colorSpace === 'srgb' || file.isHdr ? 'rgba8unorm-srgb' : format) : transcoded;
  const views = [source, transcoded].map(plain => plain.createView({ dimension: '2d', arrayLayerCount: 1 }));
  const entries = [texture.bindGroupEntry(0), ...views.map((resource, at) => ({ binding: 1 + at, resource }))];
  const group = device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries });

  const draw = () => {
    const commands = device.createCommandEncoder(), view = context.getCurrentTexture().createView();
    const pass = commands.beginRenderPass({ colorAttachments: [{ view, loadOp: 'clear', storeOp: 'store' }] });
    const split = Math.round(width * Number(wipe.value) / 100);
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, group);
    for (const [left, right, instance] of [[0, split, picture ? SOURCE : IN_PLACE], [split, width, way.value === 'best' ? IN_HARDWARE : IN_PLACE]]) {
      pass.setScissorRect(left, 0, right - left, height);
      pass.draw(3, 1, 0, instance);
    }
    pass.end();
    device.queue.submit([commands.finish()]);
    divider.style.left = `${100 * split / width}%`;
  };
  if (!picture) way.value = 'best';
  frame.style.setProperty('--aspect', String(width / height));
  frame.hidden = false;
  listen(draw);
  draw();
  const [textureName, sourceName] = [textureUrl, sourceUrl].map(url => url?.split('/').pop());
  status.textContent = [
    picture ? `The source, ${sourceName}, is on the left, and ${textureName} on the right.` : `${textureName} is drawn in place on the left. Add &source=URL to see its source there.`,
    `It is ${file.format} of ${width}x${height} in ${(file.payload.length / 1024).toFixed(1)} KiB, and ${transcoded.format} in hardware.`,
    file.alphaMode === 'data' ? 'Its alpha is data, and is not shown.' : '',
  ].join(' ');
}

start().catch(error => { status.textContent = `Cannot draw: ${error.message}`; });
