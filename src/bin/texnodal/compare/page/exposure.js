
// From a picture's samples to the bytes that a screen shows. Half floats are exposed, and premultiplied colour is
// divided by its alpha, since the canvas multiplies by that again.

/**
 * The value of each half float. One that is negative or not a number is 0.
 * @type {Float32Array}
 */
const HALVES = new Float32Array(1 << 16).map((_, bits) => {
  const INFINITY = 0x7c00, exponent = bits >> 10, mantissa = (bits & 1023) + (exponent ? 1024 : 0);
  return bits > INFINITY ? 0 : mantissa * 2 ** (Math.max(exponent, 1) - 25);
});

/** @type {(light: number) => number} */
const toSrgb = light => light < 0.0031308 ? 12.92 * light : 1.055 * light ** (1 / 2.4) - 0.055;

/** @type {(value: number) => number} */
const fromSrgb = value => value < 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4;

/**
 * The samples as bytes, with alpha as it is stored.
 * @type {(texels: Texels, stops: number) => Uint8ClampedArray<ArrayBuffer>}
 */
function exposed({ samples }, stops) {
  const bytes = new Uint8ClampedArray(samples);
  if (samples instanceof Uint8Array) return bytes;
  const colors = Uint8ClampedArray.from(HALVES, light => 255 * toSrgb(light * 2 ** stops));
  for (let at = 0; at < samples.length; at++) bytes[at] = at % 4 < 3 ? colors[samples[at]] : 255 * HALVES[samples[at]];
  return bytes;
}

/**
 * Divides premultiplied bytes by their alpha, in linear light. Colour that is brighter than its alpha, such as a
 * flame's, raises the alpha so that its light is kept.
 * @type {(bytes: Uint8ClampedArray, isSrgb: boolean) => void}
 */
function makeStraight(bytes, isSrgb) {
  const lights = Float32Array.from({ length: 256 }, (_, byte) => isSrgb ? fromSrgb(byte / 255) : byte / 255);
  for (let at = 0; at < bytes.length; at += 4) {
    const alpha = Math.max(bytes[at + 3] / 255, lights[Math.max(bytes[at], bytes[at + 1], bytes[at + 2])]);
    for (let channel = at; channel < at + 3 && alpha > 0 && alpha < 1; channel++) {
      const light = lights[bytes[channel]] / alpha;
      bytes[channel] = 255 * (isSrgb ? toSrgb(light) : light);
    }
    bytes[at + 3] = 255 * alpha;
  }
}
