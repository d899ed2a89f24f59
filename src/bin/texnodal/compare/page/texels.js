
// Unpacks the exact texels of each picture. `texels.rs` describes the packing.

/**
 * Four samples for each texel. They are bytes, or the bits of half floats.
 * @typedef {{width: number, height: number, samples: Uint8Array | Uint16Array}} Texels
 */

/** @type {(base64: string) => Promise<Uint8Array>} */
async function inflate(base64) {
  const text = atob(base64), bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream('deflate'));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

/**
 * The median predictor of JPEG-LS, for the sample `at` a place in rows of so many.
 * @type {(samples: Uint8Array | Uint16Array, at: number, row: number) => number}
 */
function predictedFromNeighbours(samples, at, row) {
  const hasLeft = at % row >= 4, hasAbove = at >= row;
  const left = hasLeft ? samples[at - 4] : 0, above = hasAbove ? samples[at - row] : 0;
  const corner = hasLeft && hasAbove ? samples[at - row - 4] : 0;
  return clamp(left + above - corner, Math.min(left, above), Math.max(left, above));
}

/** @type {(packed: PackedTexels, planes: Uint8Array, base: ?Texels) => Texels} */
function unpack({ width, height, depth }, planes, base) {
  const count = width * height, samples = depth === 1 ? new Uint8Array(4 * count) : new Uint16Array(4 * count);
  /** @type {(texel: number, channel: number) => number} */
  const stored = depth === 1
    ? (texel, channel) => planes[channel * count + texel]
    : (texel, channel) => planes[2 * channel * count + texel] | planes[(2 * channel + 1) * count + texel] << 8;
  for (let texel = 0, at = 0; texel < count; texel++) {
    for (let channel = 0; channel < 4; channel++, at++) {
      const isRedOrBlue = channel % 2 === 0, difference = stored(texel, channel) + (isRedOrBlue ? stored(texel, 1) : 0);
      // The array wraps the sum to the width of a sample.
      samples[at] = difference + (base ? base.samples[at] : predictedFromNeighbours(samples, at, 4 * width));
    }
  }
  return { width, height, samples };
}

/** @type {() => Promise<Texels[]>} */
async function unpackAll() {
  /** @type {Texels[]} */
  const all = [];
  for (const packed of data.texels) all.push(unpack(packed, await inflate(packed.data), packed.base === null ? null : all[packed.base]));
  return all;
}
