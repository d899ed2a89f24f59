// The npm package as the third release offers it. This is never run: TypeScript checks it against the package's source.
import { TnxConversion, TnxError, TnxTexture, decoderWgsl, parseTnx, samplerWgsl, transcoderWgsl } from '../../../../web/src/index.js';
import { TnxError as EncoderError, Texture, encode, init, open, picture } from '../../../../web/src/encoder.js';
import { TnxLoader, tnxPlugin } from '../../../../web/src/three.js';

/**
 * Compiles only if every one of the `values` is a `T`.
 * @template T
 * @param {T} example
 * @param {NoInfer<T>[]} values
 */
const areLike = (example, ...values) => [example, ...values];
const [number, text, truth] = [Number(), String(), Boolean()];

/** @param {ArrayBuffer | Uint8Array} bytes */
export function reads(bytes) {
  /** @type {import('../../../../web/src/index.js').TnxFile} */
  const file = parseTnx(bytes);
  areLike(number, file.width, file.height, file.levels, file.layers, file.payload.byteLength);
  areLike(text, file.format, file.variant, file.shape, file.colorSpace, file.alphaMode, file.normalSwizzle ?? '', file.native ?? '');
  areLike(truth, file.isNormalMap, file.isHdr, file.shape === 'cube', file.colorSpace === 'srgb', file.alphaMode === 'premultiplied');
  areLike(text, samplerWgsl(file), decoderWgsl(file), transcoderWgsl(file, 'bc7'));
  return file;
}

/**
 * @param {GPUDevice} device
 * @param {GPUCommandEncoder} commands
 * @param {GPUTexture} drawable
 */
export function draws(device, commands, drawable) {
  const texture = new TnxTexture(device, reads(new ArrayBuffer(0)));
  areLike(device, texture.device);
  areLike(number, texture.file.width, texture.buffer.size, texture.layoutEntry(0, 2).binding, texture.bindGroupEntry(0).binding);
  for (const filter of /** @type {const} */ (['nearest', 'bilinear', 'trilinear', 'anisotropic', 'stochastic', 'quad'])) {
    /** @type {import('../../../../web/src/index.js').SamplerOptions} */
    const options = { name: 't', group: 1, binding: 2, filter, wrap: ['mirror', 'clamp'], maxAnisotropy: 4 };
    areLike(text, texture.samplerWgsl(options), samplerWgsl(texture.file, { wrap: 'repeat' }));
  }
  /** @type {import('../../../../web/src/index.js').Target[]} */
  const targets = ['bc7', 'bc1', 'bc4', 'bc5', 'astc'];
  areLike(drawable, texture.decode(commands), texture.decodeBest(commands), texture.transcode(commands, targets[0]));
  for (const conversion of [texture.beginDecode(), texture.beginTranscode(targets[0]), texture.beginBest()]) {
    conversion.record(commands, 1 << 20);
    areLike(truth, conversion.isDone, conversion instanceof TnxConversion);
    areLike(drawable, conversion.texture, conversion.submit());
  }
  texture.destroy();
}

/** @param {unknown} error */
export function isKnown(error) {
  /** @type {TnxError['kind'][]} */
  const kinds = ['malformed', 'unsupported', 'invalid-argument', 'device', 'too-large', 'alpha-loss', 'target-missed', 'aborted'];
  return (error instanceof TnxError || error instanceof EncoderError) && kinds.includes(error.kind);
}

/**
 * @param {Blob} blob
 * @param {ImageData} pixels
 */
export async function encodes(blob, pixels) {
  await Promise.all([init(), init(new URL('module.wasm', import.meta.url)), init(new Uint8Array())]);
  const floats = { width: 1, height: 1, data: new Float32Array(3) };
  const options = { format: 'astc', block: [6, 6], mipmaps: true, maxSize: 256, onProgress: Math.round };
  const texture = await encode([blob, pixels, floats, { name: 'a.png', content: new Uint8Array() }], options);
  areLike(texture, await encode(new ArrayBuffer(0)), await open(texture.toBytes('ktx2')));
  areLike(truth, texture instanceof Texture, texture.description.normal_map, texture.report?.copied ?? false);

  const { description: it, report } = texture;
  areLike(text, texture.extension, ...texture.warnings, it.format, it.shape, it.color_space, it.alpha_mode, it.swizzle ?? '');
  areLike(number, it.width, it.height, it.levels, it.layers, it.bits_per_texel, it.buffer_bytes);
  if (report) {
    areLike(text, report.scored_on, report.role ?? '');
    areLike(number, report.psnr ?? 0, report.mpsnr ?? 0, report.angular_error_degrees ?? 0, report.encode_seconds);
    areLike(number, report.worst.level, report.worst.layer, report.worst.psnr ?? 0, report.worst.mpsnr ?? 0);
  }
  const [decoded, shown] = [texture.decode({ level: 1, layer: 0 }), await picture(blob)];
  areLike(number, decoded.width, decoded.height, decoded.data[0], texture.decode().width);
  areLike(pixels, new ImageData(shown.data, shown.width, shown.height));
  texture.free();
}

/**
 * @param {import('three/webgpu').WebGPURenderer} renderer
 * @param {import('three/examples/jsm/loaders/GLTFLoader.js').GLTFLoader} models
 * @param {import('three/webgpu').ExternalTexture} texture
 */
export async function loadsInThree(renderer, models, texture) {
  const loader = new TnxLoader(renderer, models.manager);
  loader.load('a.tnx', loaded => areLike(texture, loaded), event => areLike(number, event.loaded), isKnown);
  areLike(texture, await loader.loadAsync('a.tnx'), await loader.parse(new ArrayBuffer(0)));
  models.register(tnxPlugin(renderer));
}
