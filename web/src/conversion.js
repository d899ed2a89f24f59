// Decodes or transcodes a storage buffer into an ordinary texture, a band of rows at a time.

import { ensure } from './error.js';
import { sizeOf } from './file.js';
import { WORKGROUP, recordPass } from './passes.js';

/** @typedef {import('./passes.js').Source} Source */
/** @typedef {{level: number, layer: number, top: number, width: number, height: number}} Band Whole rows of one surface, in texels. */

/** The most texels in one dispatch. Windows resets a GPU that spends two seconds in one. */
const MOST_TEXELS = 1 << 22;

/** A band starts at a multiple of the rows that a workgroup covers, so that no two dispatches overlap. */
const ROW_STEP = 4 * WORKGROUP.down;

/** WebGPU needs the rows of a copy to be a multiple of so many bytes apart. */
const ROW_ALIGNMENT = 256;

/** @type {(value: number, step: number) => number} */
const roundedUp = (value, step) => step * Math.ceil(value / step);

/**
 * The bytes from one of a band's rows of blocks to the next, in a buffer.
 * @type {(band: Band, format: GPUTextureFormat) => number}
 */
const pitchOf = ({ width }, format) => roundedUp(Math.ceil(width / 4) * (/^bc[14]/.test(format) ? 8 : 16), ROW_ALIGNMENT);

/**
 * Room for one band: a texture for plain texels, or a buffer for blocks.
 * @type {(device: GPUDevice, band: Band, format: GPUTextureFormat) => GPUTexture | GPUBuffer}
 */
function scratchFor(device, band, format) {
  if (format.startsWith('rgba')) {
    const usage = GPUTextureUsage.STORAGE_BINDING | GPUTextureUsage.COPY_SRC;
    return device.createTexture({ label: 'texnodal', size: [band.width, band.height], format, usage });
  }
  const size = Math.ceil(band.height / 4) * pitchOf(band, format);
  return device.createBuffer({ label: 'texnodal', size, usage: GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_SRC });
}

/**
 * The bands of every level and layer, from the largest level. None is larger than the first.
 * @type {(file: Source['file']) => Band[]}
 */
function bandsOf(file) {
  const bands = [], mostRows = ROW_STEP * Math.floor(MOST_TEXELS / file.width / ROW_STEP);
  for (let level = 0; level < file.levels; level++) {
    const [width, height] = sizeOf(file, level);
    for (let layer = 0; layer < file.layers; layer++) {
      for (let top = 0; top < height; top += mostRows) bands.push({ level, layer, top, width, height: Math.min(mostRows, height - top) });
    }
  }
  return bands;
}

/**
 * How a shader is expected to bind the texture. Compatibility mode fixes that when the texture is made, and other devices
 * ignore it. That mode has no arrays of cubes, so their faces are an array of layers there.
 * @type {(file: Source['file']) => GPUTextureViewDimension}
 */
function viewDimensionOf({ shape, layers }) {
  if (shape === 'single') return '2d';
  return shape === 'cube' && layers === 6 ? 'cube' : '2d-array';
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
    textureBindingViewDimension: viewDimensionOf(file),
  });
}

/**
 * A decode or transcode that is recorded a part at a time, so that a large texture neither stalls a frame nor trips the
 * system's watchdog. `beginBest`, `beginTranscode` and `beginDecode` of a `TnxTexture` make one, and that texture must not be
 * destroyed until this is done.
 */
export class TnxConversion {
  #source;
  #code;
  #format;
  /** The bands that have yet to be recorded, with the next one last. */
  #waiting;
  /** What the shader writes a band to: a texture for a decoder, since it cannot write an sRGB one, or else a buffer. */
  #scratch;

  /**
   * Not for callers: use the methods of `TnxTexture`.
   * @param {Source} source
   * @param {string} code A decoder for a plain format, or else a transcoder.
   * @param {GPUTextureFormat} format That of the result, without `-srgb`.
   */
  constructor(source, code, format) {
    /**
     * The result. It can be bound at once, and is whole when the last of the commands has been submitted.
     * @readonly
     */
    this.texture = sampled(source, format);
    const bands = bandsOf(source.file);
    this.#scratch = scratchFor(source.device, bands[0], format);
    this.#source = source;
    this.#code = code;
    this.#format = format;
    this.#waiting = bands.reverse();
  }

  /** Whether every command has been recorded. */
  get isDone() {
    return this.#waiting.length === 0;
  }

  /**
   * Records the commands for so many more texels, rounded up to 16 rows, or for all that are left. Even 0 makes progress.
   * @param {GPUCommandEncoder} commands
   * @param {number} texels
   * @returns {void}
   */
  record(commands, texels) {
    ensure(texels >= 0, 'invalid-argument', `the number of texels must be 0 or more, not ${texels}`);
    let left = Math.max(texels, 1);
    while (left > 0 && !this.isDone) {
      const band = /** @type {Band} */ (this.#waiting.pop());
      const height = Math.min(band.height, roundedUp(left / band.width, ROW_STEP));
      if (height < band.height) this.#waiting.push({ ...band, top: band.top + height, height: band.height - height });
      this.#recordBand(commands, { ...band, height });
      left -= band.width * height;
    }
  }

  /**
   * Submits all that is left, about four million texels a submission, and returns the result without waiting for it.
   * @returns {GPUTexture}
   */
  submit() {
    const { device } = this.#source;
    while (!this.isDone) {
      const commands = device.createCommandEncoder({ label: 'texnodal' });
      this.record(commands, MOST_TEXELS);
      device.queue.submit([commands.finish()]);
    }
    return this.texture;
  }

  /** @type {(commands: GPUCommandEncoder, band: Band) => void} */
  #recordBand(commands, band) {
    const { level, layer, top, width, height } = band, blocks = [width, height].map(side => Math.ceil(side / 4));
    const scratch = this.#scratch, destination = { texture: this.texture, mipLevel: level, origin: [0, top, layer] };
    if ('createView' in scratch) {
      recordPass(this.#source, commands, this.#code, [0, top / 4, level, layer], scratch.createView(), blocks);
      commands.copyTextureToTexture({ texture: scratch }, destination, [width, height]);
    } else {
      const bytesPerRow = pitchOf(band, this.#format);
      recordPass(this.#source, commands, this.#code, [top / 4, bytesPerRow / 4, level, layer], { buffer: scratch }, blocks);
      commands.copyBufferToTexture({ buffer: scratch, bytesPerRow }, destination, blocks.map(count => 4 * count));
    }
  }
}
