import { TnxConversion } from './conversion.js';
import { ensure } from './error.js';
import { filledBuffer } from './passes.js';
import { decoderWgsl, samplerWgsl, transcoderWgsl } from './wgsl.js';

/** @typedef {import('./file.js').TnxFile} TnxFile */
/** @typedef {import('./wgsl.js').Target} Target */

/** @type {Record<string, GPUTextureFormat>} */
const TRANSCODED = { bc1: 'bc1-rgba-unorm', bc4: 'bc4-r-unorm', bc5: 'bc5-rg-unorm', bc7: 'bc7-rgba-unorm', astc: 'astc-4x4-unorm' };

/**
 * Why a device cannot have a file as a texture of `target`, if it cannot.
 * @type {(device: GPUDevice, file: TnxFile, target: Target) => string | undefined}
 */
function obstacle(device, { width, height }, target) {
  const feature = target === 'astc' ? 'texture-compression-astc' : 'texture-compression-bc';
  if (!device.features.has(feature)) return `the device lacks the feature ${feature}`;
  if (width % 4 || height % 4) return `a native ${target} texture's sides must be multiples of 4, not ${width}x${height}`;
}

/** @type {(conversion: TnxConversion, commands: GPUCommandEncoder) => GPUTexture} */
function recordedWhole(conversion, commands) {
  conversion.record(commands, Infinity);
  return conversion.texture;
}

/** A texture that stays compressed in a storage buffer. */
export class TnxTexture {
  /**
   * Uploads a file that `parseTnx` has read.
   * @param {GPUDevice} device
   * @param {TnxFile} file
   */
  constructor(device, file) {
    const [size, limit] = [file.payload.length, Math.min(device.limits.maxStorageBufferBindingSize, device.limits.maxBufferSize)];
    ensure(size <= limit, 'device', `the texture takes ${size} bytes, beyond the device's limit of ${limit} for a storage buffer`);
    /** @readonly */
    this.device = device;
    /** @readonly */
    this.file = file;
    /** @readonly */
    this.buffer = filledBuffer(device, file.payload, GPUBufferUsage.STORAGE);
  }

  /**
   * WGSL that defines `NAME_sample(uv)` and the rest. Append it to your shader.
   * @param {import('./wgsl.js').SamplerOptions} [options]
   * @returns {string}
   */
  samplerWgsl(options) {
    return samplerWgsl(this.file, options);
  }

  /**
   * @param {number} binding
   * @param {number} [visibility] Default: the fragment and compute stages.
   * @returns {GPUBindGroupLayoutEntry}
   */
  layoutEntry(binding, visibility = GPUShaderStage.FRAGMENT | GPUShaderStage.COMPUTE) {
    return { binding, visibility, buffer: { type: 'read-only-storage' } };
  }

  /**
   * @param {number} binding
   * @returns {GPUBindGroupEntry}
   */
  bindGroupEntry(binding) {
    return { binding, resource: { buffer: this.buffer } };
  }

  /**
   * Records commands that decode every level and layer into a new texture of RGBA8, or of RGBA16F for an HDR format.
   * @param {GPUCommandEncoder} commands
   * @returns {GPUTexture}
   */
  decode(commands) {
    return recordedWhole(this.beginDecode(), commands);
  }

  /**
   * Records commands that turn every level and layer into a new texture of a hardware format. ASTC has blocks of 4x4.
   * @param {GPUCommandEncoder} commands
   * @param {Target} target
   * @returns {GPUTexture}
   */
  transcode(commands, target) {
    return recordedWhole(this.beginTranscode(target), commands);
  }

  /**
   * The best form that the device can draw in hardware: the file's own blocks, BC7 or ASTC, or else plain texels.
   * @param {GPUCommandEncoder} commands
   * @returns {GPUTexture}
   */
  decodeBest(commands) {
    return recordedWhole(this.beginBest(), commands);
  }

  /**
   * `decode`, to be spread over several submissions.
   * @returns {TnxConversion}
   */
  beginDecode() {
    return new TnxConversion(this, decoderWgsl(this.file), this.file.isHdr ? 'rgba16float' : 'rgba8unorm');
  }

  /**
   * `transcode`, to be spread over several submissions.
   * @param {Target} target
   * @returns {TnxConversion}
   */
  beginTranscode(target) {
    const { device, file } = this, code = transcoderWgsl(file, target), cause = obstacle(device, file, target);
    ensure(!cause, 'device', `${cause}: decode it, or sample it in place`);
    return new TnxConversion(this, code, file.format === target && file.native || TRANSCODED[target]);
  }

  /**
   * `decodeBest`, to be spread over several submissions.
   * @returns {TnxConversion}
   */
  beginBest() {
    const { format, native } = this.file;
    // Blocks are not compressed twice, and what is uncompressed stays so.
    const targets = /** @type {Target[]} */ (native ? [format] : /^(bc|rgba)/.test(format) ? [] : ['bc7', 'astc']);
    const target = targets.find(target => !obstacle(this.device, this.file, target));
    return target ? this.beginTranscode(target) : this.beginDecode();
  }

  /** Frees the storage buffer. Textures that were made from it live on. */
  destroy() {
    this.buffer.destroy();
  }
}
