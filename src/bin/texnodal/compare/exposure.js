
// Pictures of high dynamic range: half floats, and what a screen shows of them at an exposure.
/* exported readHalves, exposedPictures */
'use strict';

/** @typedef {{width: number, height: number, values: Uint16Array}} Halves */

/** @type {(width: number, height: number) => CanvasRenderingContext2D} */
function blankContext(width, height) {
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  return /** @type {CanvasRenderingContext2D} */ (canvas.getContext('2d'));
}

/**
 * From a picture of their high bytes, and one of their low bytes.
 * @type {(planes: HTMLImageElement[]) => Halves}
 */
function readHalves(planes) {
  const { width, height } = planes[0], context = blankContext(width, height);
  const [high, low] = planes.map(plane => {
    context.drawImage(plane, 0, 0);
    return context.getImageData(0, 0, width, height).data;
  });
  return { width, height, values: new Uint16Array(high).map((byte, i) => byte << 8 | low[i]) };
}

/**
 * For each half float, its byte in sRGB. One that is negative or not a number is black.
 * @type {(stops: number) => Uint8ClampedArray}
 */
function exposureTable(stops) {
  const INFINITY = 0x7c00;
  return new Uint8ClampedArray(1 << 16).map((_, bits) => {
    const exponent = bits >> 10, mantissa = (bits & 1023) + (exponent ? 1024 : 0);
    const light = bits > INFINITY ? 0 : mantissa * 2 ** (Math.max(exponent, 1) - 25 + stops);
    return 255 * (light < 0.0031308 ? 12.92 * light : 1.055 * light ** (1 / 2.4) - 0.055);
  });
}

/**
 * The picture, and one whose red is each texel's largest error in that picture.
 * @type {(halves: Halves, reference: Halves, stops: number) => HTMLCanvasElement[]}
 */
function exposedPictures({ width, height, values }, reference, stops) {
  const table = exposureTable(stops), [picture, errors] = [0, 1].map(() => new ImageData(width, height));
  for (let texel = 0; texel < values.length; texel += 4) {
    for (let i = texel; i < texel + 3; i++) {
      picture.data[i] = table[values[i]];
      errors.data[texel] = Math.max(errors.data[texel], Math.abs(picture.data[i] - table[reference.values[i]]));
    }
    picture.data[texel + 3] = errors.data[texel + 3] = 255;
  }
  return [picture, errors].map(pixels => {
    const context = blankContext(width, height);
    context.putImageData(pixels, 0, 0);
    return context.canvas;
  });
}
