
// The stage: two variants on one canvas, under one zoom and pan. Lengths are in device pixels, and above 1:1
// the zoom is a whole number, so every texel covers the same square of pixels.

/** @type {HTMLCanvasElement} */
const canvas = $('canvas');

const ZOOMS = [1 / 32, 1 / 16, 1 / 8, 1 / 4, 1 / 3, 1 / 2, 2 / 3, 1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64];
const SIDES = ['a', 'b'];

/** The texel at the middle of a pane, and whether flipping shows A. */
const view = { zoom: 1, x: 0, y: 0, flipped: false };

/** @type {Texels[]} */
let allTexels = [];

/**
 * What each side was last painted as, so that panning paints nothing.
 * @type {Record<string, {key: string, image: HTMLCanvasElement}>}
 */
const painted = {};

/** @type {() => Look} */
function currentLook() {
  const [around, above] = ['azimuth', 'elevation'].map(id => $(id).value * Math.PI / 180);
  return {
    show: $('show').value,
    stops: Number($('exposure').value),
    cutoff: Number($('cutoff').value),
    light: [Math.cos(around) * Math.cos(above), Math.sin(around) * Math.cos(above), Math.sin(above)],
    range: $('heat').checked ? Number($('range').value) : null,
  };
}

/** @type {(side: string) => HTMLCanvasElement} */
function imageOf(side) {
  const look = currentLook(), key = JSON.stringify([$(side).value, look]);
  if (painted[side]?.key !== key) painted[side] = { key, image: paint(data.pictures[$(side).value], allTexels, look) };
  return painted[side].image;
}

/** @type {(context: CanvasRenderingContext2D) => string | CanvasPattern} */
function backdrop(context) {
  if ($('backdrop').value !== 'checks') return $('backdrop').value;
  const check = Math.round(8 * devicePixelRatio);
  const tile = Object.assign(document.createElement('canvas'), { width: 2 * check, height: 2 * check });
  const pen = /** @type {CanvasRenderingContext2D} */ (tile.getContext('2d'));
  for (const [x, y] of [[0, 0], [0, 1], [1, 0], [1, 1]]) {
    pen.fillStyle = x === y ? '#24252a' : '#34363d';
    pen.fillRect(x * check, y * check, check, check);
  }
  return /** @type {CanvasPattern} */ (context.createPattern(tile, 'repeat'));
}

/** @type {() => number} */
const paneWidth = () => $('mode').value === 'side' ? Math.floor(canvas.width / 2) : canvas.width;

/** @type {(side: string) => string} */
function tag(side) {
  const { label, scored } = data.pictures[$(side).value], row = data.rows.find(row => row.variant === label);
  const name = `${side.toUpperCase()}: ${label}`;
  if (!row || !scored || data.folder) return name;
  const angle = row.angular_error_degrees, score = angle === undefined ? `${(row.psnr ?? row.mpsnr).toFixed(2)} dB` : `${angle.toFixed(2)}°`;
  return `${name}, ${row.bits_per_texel.toFixed(2)} bits, ${score}${row.drops_alpha ? ', alpha dropped' : ''}`;
}

/** @type {() => void} */
function draw() {
  const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext('2d'));
  const mode = $('mode').value, { width, height } = allTexels[0];
  Object.assign(view, { x: clamp(view.x, 0, width), y: clamp(view.y, 0, height) });
  const wiped = Math.round(canvas.width * $('wipe').value / 100);
  const split = mode === 'wipe' ? wiped : mode === 'side' ? paneWidth() : view.flipped ? canvas.width : 0;
  context.clearRect(0, 0, canvas.width, canvas.height);
  context.imageSmoothingEnabled = view.zoom < 1;
  for (const side of SIDES) {
    const [left, right] = side === 'a' ? [0, split] : [split, canvas.width];
    const x = (mode === 'side' ? left : 0) + Math.round(paneWidth() / 2 - view.x * view.zoom);
    const y = Math.round(canvas.height / 2 - view.y * view.zoom);
    context.save();
    context.beginPath();
    context.rect(left, 0, right - left, canvas.height);
    context.clip();
    context.fillStyle = backdrop(context);
    context.fillRect(x, y, width * view.zoom, height * view.zoom);
    context.drawImage(imageOf(side), x, y, width * view.zoom, height * view.zoom);
    context.restore();
    Object.assign($(`tag-${side}`), { textContent: tag(side), hidden: left === right });
  }
  context.fillStyle = '#fff';
  if (split > 0 && split < canvas.width) context.fillRect(split, 0, 1, canvas.height);
  showSettings();
  markChosenRows();
}

/** @type {() => void} */
function showSettings() {
  $('zoom').textContent = view.zoom < 1 ? `${Math.round(100 * view.zoom)}%` : `${view.zoom}×`;
  $('stops').textContent = `${$('exposure').value} stops`;
  $('cut').textContent = Number($('cutoff').value).toFixed(2);
  $('wipe').disabled = $('mode').value !== 'wipe';
  $('legend').hidden = !$('heat').checked;
  $('testing').hidden = $('show').value !== 'test';
  $('lighting').hidden = $('show').value !== 'lit';
}

/**
 * Zooms, holding still the texel at an offset from the middle of its pane.
 * @type {(zoom: number, dx?: number, dy?: number) => void}
 */
function zoomTo(zoom, dx = 0, dy = 0) {
  const change = 1 / view.zoom - 1 / zoom;
  Object.assign(view, { zoom, x: view.x + dx * change, y: view.y + dy * change });
  draw();
}

/** @type {(inwards: boolean) => number} */
const nextZoom = inwards => (inwards ? ZOOMS.find(z => z > view.zoom) : ZOOMS.filter(z => z < view.zoom).pop()) ?? view.zoom;

/**
 * The zoom that is nearest to any factor, and keeps texels square.
 * @type {(wanted: number) => number}
 */
const snappedZoom = wanted => wanted < 1 ? Math.max(wanted, ZOOMS[0]) : Math.min(Math.round(wanted), ZOOMS[ZOOMS.length - 1]);

/** @type {() => void} */
function fit() {
  const { width, height } = allTexels[0], room = Math.min(paneWidth() / width, canvas.height / height, 64);
  Object.assign(view, { zoom: room < 1 ? room : Math.floor(room), x: width / 2, y: height / 2 });
  draw();
}

/** @type {(dx: number, dy: number) => void} */
function pan(dx, dy) {
  Object.assign(view, { x: view.x + dx / view.zoom, y: view.y + dy / view.zoom });
  draw();
}

/** @type {(id: string, change: object) => void} */
function set(id, change) {
  Object.assign($(id), change);
  draw();
}

/** @type {() => void} */
function resize() {
  const [width, height] = [$('stage').clientWidth, $('stage').clientHeight].map(length => Math.floor(length * devicePixelRatio));
  Object.assign(canvas, { width, height });
  Object.assign(canvas.style, { width: `${width / devicePixelRatio}px`, height: `${height / devicePixelRatio}px` });
  draw();
}
