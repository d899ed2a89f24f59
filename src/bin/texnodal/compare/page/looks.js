
// The ways to look at a picture: its channels, an alpha test, its normals under a light, and a map of its errors.

/**
 * @typedef {object} Look
 * @property {string} show A value of the list "Show".
 * @property {number} stops The exposure of half floats.
 * @property {number} cutoff The least alpha that passes the test, from 0 to 1.
 * @property {number[]} light The unit vector towards the light, with Y up as in glTF.
 * @property {?number} range The error at the top of the scale, if errors are shown.
 */

const CHANNELS = ['red', 'green', 'blue', 'alpha'];
const HEAT = [[0, 0, 0], [60, 20, 120], [190, 45, 90], [250, 150, 20], [255, 255, 220]];

/** The shares of a lit surface that are diffuse and glossy, and the gloss's exponent. A highlight shows small errors. */
const [DIFFUSE, GLOSS, SHININESS] = [0.6, 0.35, 48];

/** @type {(share: number) => number[]} */
function heatColor(share) {
  const place = Math.min(share, 1) * (HEAT.length - 1), low = Math.min(Math.floor(place), HEAT.length - 2);
  return [...HEAT[low].map((value, c) => value + (HEAT[low + 1][c] - value) * (place - low)), 255];
}

/**
 * Replaces each texel by the colour of its largest error, among those that count in the score and are being shown.
 * @type {(bytes: Uint8ClampedArray, reference: Uint8ClampedArray, scored: Scored, show: string, range: number) => void}
 */
function paintErrors(bytes, reference, { channels, alpha }, show, range) {
  const colors = Array.from({ length: 256 }, (_, error) => heatColor(error / range)).flat();
  const palette = new Uint32Array(Uint8ClampedArray.from(colors).buffer);
  const [words, expected] = [bytes, reference].map(array => new Uint32Array(array.buffer));
  const only = CHANNELS.indexOf(show), first = Math.max(only, 0);
  const end = Math.min(only >= 0 ? only + 1 : show === 'color' ? 3 : 4, channels === 1 ? 3 : channels);
  for (let texel = 0, at = 0; texel < words.length; texel++, at += 4) {
    const isHidden = alpha === 'straight' ? reference[at + 3] === 0 : alpha === 'premultiplied' && expected[texel] === 0;
    let largest = 0;
    for (let c = isHidden ? 3 : first; c < end; c++) largest = Math.max(largest, Math.abs(bytes[at + c] - reference[at + c]));
    words[texel] = palette[largest];
  }
}

/**
 * Replaces each normal by a grey surface under the light. A blue of 0 stands for a Z that is not stored.
 * @type {(bytes: Uint8ClampedArray, light: number[]) => void}
 */
function paintLit(bytes, [lightX, lightY, lightZ]) {
  const halfway = Math.hypot(lightX, lightY, lightZ + 1);
  const greys = Uint8ClampedArray.from({ length: 4096 }, (_, step) => 255 * toSrgb(step / 4095));
  for (let at = 0; at < bytes.length; at += 4) {
    const x = bytes[at] / 127.5 - 1, y = bytes[at + 1] / 127.5 - 1;
    const z = bytes[at + 2] ? bytes[at + 2] / 127.5 - 1 : Math.sqrt(Math.max(0, 1 - x * x - y * y));
    const length = Math.sqrt(x * x + y * y + z * z), facing = x * lightX + y * lightY + z * lightZ;
    const gloss = Math.max(0, (facing + z) / length / halfway) ** SHININESS;
    bytes[at] = bytes[at + 1] = bytes[at + 2] = greys[Math.round(4095 * (DIFFUSE * Math.max(0, facing / length) + GLOSS * gloss))];
    bytes[at + 3] = 255;
  }
}

/** @type {(bytes: Uint8ClampedArray, picture: Picture, isSrgb: boolean, look: Look) => void} */
function paintLook(bytes, picture, isSrgb, { show, cutoff, light }) {
  if (show === 'lit') return paintLit(bytes, light);
  const only = CHANNELS.indexOf(show), alphas = show === 'test' ? bytes.filter((_, at) => at % 4 === 3) : null;
  if (picture.premultiplied && show !== 'alpha') makeStraight(bytes, isSrgb);
  for (let at = 0; at < bytes.length && show !== 'blended'; at += 4) {
    if (only >= 0) bytes[at] = bytes[at + 1] = bytes[at + 2] = bytes[at + only];
    bytes[at + 3] = alphas && alphas[at / 4] < 255 * cutoff ? 0 : 255;
  }
}

/** @type {(picture: Picture, texels: Texels[], look: Look) => HTMLCanvasElement} */
function paint(picture, texels, look) {
  const own = texels[picture.texels], { width, height } = own, bytes = exposed(own, look.stops);
  if (look.range && picture.scored) {
    paintErrors(bytes, exposed(texels[picture.scored.reference], look.stops), picture.scored, look.show, look.range);
  } else {
    paintLook(bytes, picture, picture.srgb || own.samples instanceof Uint16Array, look);
  }
  const painted = Object.assign(document.createElement('canvas'), { width, height });
  painted.getContext('2d')?.putImageData(new ImageData(bytes, width), 0, 0);
  return painted;
}
