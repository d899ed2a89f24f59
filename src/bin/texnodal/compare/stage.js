
// The stage: two variants on one canvas, under one zoom and pan. Lengths are in device pixels, and above 1:1
// the zoom is a whole number, so every texel covers the same square of pixels.

/** @typedef {{label: string, image: string, errors?: string, planes?: string[], reference?: string[]}} Picture */
/** @typedef {{variant: string, bits_per_texel: number, psnr: number, mpsnr: number, pareto: boolean}} Row */
/** @typedef {{title: string, caption: string, image: string}} Figure */

/** @type {(id: string) => any} */
const $ = id => document.getElementById(id);
/** @type {{name: string, folder: ?string, rows: Row[], table: string[][], pictures: Picture[], figures: Figure[]}} */
const data = JSON.parse($('data').textContent);
data.rows.forEach(row => { row.psnr ??= row.mpsnr; });
/** @type {HTMLCanvasElement} */
const canvas = $('canvas');

const ZOOMS = [1 / 32, 1 / 16, 1 / 8, 1 / 4, 1 / 3, 1 / 2, 2 / 3, 1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64];
const HEAT = [[0, 0, 0], [60, 20, 120], [190, 45, 90], [250, 150, 20], [255, 255, 220]];

/** The texel at the middle of a pane, and whether flipping shows A. */
const view = { zoom: 1, x: 0, y: 0, flipped: false };
/** @typedef {HTMLImageElement | HTMLCanvasElement} Drawable */
/** @type {{image: Drawable, errors: ?Drawable, heat?: HTMLCanvasElement, range?: number, halves?: Halves, reference?: Halves, stops?: number}[]} */
let loaded = [];

/** @type {(share: number) => number[]} */
function heatColor(share) {
  const place = Math.min(share, 1) * (HEAT.length - 1), low = Math.min(Math.floor(place), HEAT.length - 2);
  return [...HEAT[low].map((value, c) => value + (HEAT[low + 1][c] - value) * (place - low)), 255];
}

/** @type {(index: number) => CanvasImageSource} */
function picture(index) {
  const entry = loaded[index], range = Number($('range').value), stops = Number($('exposure').value);
  if (entry.halves && entry.stops !== stops) {
    const [image, errors] = exposedPictures(entry.halves, entry.reference ?? loaded[0].halves, stops);
    Object.assign(entry, { image, errors: Number(index) ? errors : null, stops, range: undefined });
  }
  if (!$('heat').checked || !entry.errors) return entry.image;
  if (entry.range !== range) {
    const { width, height } = entry.errors;
    const heat = Object.assign(document.createElement('canvas'), { width, height });
    const context = /** @type {CanvasRenderingContext2D} */ (heat.getContext('2d'));
    context.drawImage(entry.errors, 0, 0);
    const pixels = context.getImageData(0, 0, width, height), words = new Uint32Array(pixels.data.buffer);
    const palette = new Uint32Array(Uint8ClampedArray.from(Array.from({ length: 256 }, (_, e) => heatColor(e / range)).flat()).buffer);
    for (let i = 0; i < words.length; i++) words[i] = palette[words[i] & 255];
    context.putImageData(pixels, 0, 0);
    Object.assign(entry, { heat, range });
  }
  return /** @type {HTMLCanvasElement} */ (entry.heat);
}

/** @type {() => number} */
const paneWidth = () => $('mode').value === 'side' ? Math.floor(canvas.width / 2) : canvas.width;

/** @type {(side: string) => string} */
function tag(side) {
  const { label } = data.pictures[$(side).value], row = data.rows.find(row => row.variant === label);
  const scores = row && !data.folder ? `, ${row.bits_per_texel.toFixed(2)} bits, ${row.psnr.toFixed(2)} dB` : '';
  return `${side.toUpperCase()}: ${label}${scores}`;
}

/** @type {() => void} */
function draw() {
  if (!loaded.length) return;
  const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext('2d'));
  const mode = $('mode').value, { width, height } = loaded[0].image;
  view.x = Math.max(0, Math.min(width, view.x));
  view.y = Math.max(0, Math.min(height, view.y));
  const wiped = Math.round(canvas.width * $('wipe').value / 100);
  const split = mode === 'wipe' ? wiped : mode === 'side' ? paneWidth() : view.flipped ? canvas.width : 0;
  context.clearRect(0, 0, canvas.width, canvas.height);
  context.imageSmoothingEnabled = view.zoom < 1;
  for (const side of ['a', 'b']) {
    const [left, right] = side === 'a' ? [0, split] : [split, canvas.width];
    const x = (mode === 'side' ? left : 0) + Math.round(paneWidth() / 2 - view.x * view.zoom);
    context.save();
    context.beginPath();
    context.rect(left, 0, right - left, canvas.height);
    context.clip();
    context.drawImage(picture($(side).value), x, Math.round(canvas.height / 2 - view.y * view.zoom), width * view.zoom, height * view.zoom);
    context.restore();
    Object.assign($(`tag-${side}`), { textContent: tag(side), hidden: left === right });
  }
  context.fillStyle = '#fff';
  if (split > 0 && split < canvas.width) context.fillRect(split, 0, 1, canvas.height);
  $('zoom').textContent = view.zoom < 1 ? `${Math.round(100 * view.zoom)}%` : `${view.zoom}×`;
  $('stops').textContent = `${$('exposure').value} stops`;
  $('wipe').disabled = mode !== 'wipe';
  $('legend').hidden = !$('heat').checked;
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

/** @type {() => void} */
function fit() {
  const { width, height } = loaded[0].image, room = Math.min(paneWidth() / width, canvas.height / height, 64);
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
function flip() {
  view.flipped = !view.flipped;
  set('mode', { value: 'flip' });
}

/** @type {() => void} */
function resize() {
  const [width, height] = [$('stage').clientWidth, $('stage').clientHeight].map(length => Math.floor(length * devicePixelRatio));
  Object.assign(canvas, { width, height });
  Object.assign(canvas.style, { width: `${width / devicePixelRatio}px`, height: `${height / devicePixelRatio}px` });
  draw();
}

/** @type {Record<string, () => void>} */
const KEYS = {
  f: flip,
  v: () => set('mode', { selectedIndex: ($('mode').selectedIndex + 1) % $('mode').length }),
  e: () => set('heat', { checked: !$('heat').checked }),
  '[': () => set('wipe', { value: Number($('wipe').value) - 5 }),
  ']': () => set('wipe', { value: Number($('wipe').value) + 5 }),
  ',': () => set('exposure', { value: Number($('exposure').value) - 1 }),
  '.': () => set('exposure', { value: Number($('exposure').value) + 1 }),
  '+': () => zoomTo(nextZoom(true)),
  '=': () => zoomTo(nextZoom(true)),
  '-': () => zoomTo(nextZoom(false)),
  0: fit,
  1: () => zoomTo(1),
};

/** @type {Record<string, [number, number]>} */
const ARROWS = { ArrowLeft: [-48, 0], ArrowRight: [48, 0], ArrowUp: [0, -48], ArrowDown: [0, 48] };

/** @type {() => void} */
function listen() {
  for (const id of ['a', 'b', 'mode', 'heat', 'wipe', 'range', 'exposure']) $(id).addEventListener('input', draw);
  for (const [id, key] of Object.entries({ flip: 'f', in: '+', out: '-', fit: '0', actual: '1' })) $(id).onclick = KEYS[key];
  document.addEventListener('keydown', event => {
    const arrow = event.target === canvas && ARROWS[event.key], action = KEYS[event.key.toLowerCase()];
    if (event.ctrlKey || event.metaKey || event.altKey || !(arrow || action)) return;
    event.preventDefault();
    arrow ? pan(...arrow) : action();
  });
  canvas.addEventListener('wheel', event => {
    event.preventDefault();
    const dx = event.offsetX * devicePixelRatio % paneWidth() - paneWidth() / 2;
    if (event.deltaY) zoomTo(nextZoom(event.deltaY < 0), dx, event.offsetY * devicePixelRatio - canvas.height / 2);
  }, { passive: false });
  canvas.addEventListener('pointerdown', down => {
    const onDivider = $('mode').value === 'wipe' && Math.abs(down.offsetX - canvas.clientWidth * $('wipe').value / 100) < 12;
    let last = down;
    canvas.setPointerCapture(down.pointerId);
    canvas.onpointermove = event => {
      if (event.pointerId !== down.pointerId) return;
      if (onDivider) set('wipe', { value: 100 * event.offsetX / canvas.clientWidth });
      else pan((last.clientX - event.clientX) * devicePixelRatio, (last.clientY - event.clientY) * devicePixelRatio);
      last = event;
    };
  });
  canvas.onpointerup = canvas.onpointercancel = () => { canvas.onpointermove = null; };
  addEventListener('resize', resize);
}

/** @type {(url: string) => Promise<HTMLImageElement>} */
const load = url => new Promise((resolve, reject) => {
  const image = new Image();
  Object.assign(image, { onload: () => resolve(image), onerror: reject, src: url });
});

/** @type {(picture: Picture) => Promise<typeof loaded[0]>} */
async function loadPicture({ image, errors, planes, reference }) {
  if (!planes) return { image: await load(image), errors: errors ? await load(errors) : null };
  const [own, other] = await Promise.all([planes, reference ?? []].map(urls => Promise.all(urls.map(load))));
  return { image: own[0], errors: null, halves: readHalves(own), reference: reference ? readHalves(other) : undefined };
}

(async () => {
  data.pictures.forEach(({ label }, index) => ['a', 'b'].forEach(side => $(side).add(new Option(label, String(index)))));
  $('b').value = '1';
  const scale = Uint8ClampedArray.from(Array.from({ length: 256 }, (_, i) => heatColor(i / 255)).flat());
  $('scale').getContext('2d').putImageData(new ImageData(scale, 256), 0, 0);
  loaded = await Promise.all(data.pictures.map(loadPicture));
  $('exposing').hidden = $('exposure-keys').hidden = !loaded[0].halves;
  const { width, height } = loaded[0].image;
  $('name').textContent = data.name;
  $('subtitle').textContent = `${width}×${height}` + (data.folder ? `; the table and plot are means over ${data.folder}` : '');
  document.title = `${data.name}: texnodal compare`;
  resize();
  fit();
  listen();
  document.body.dataset.ready = 'true';
})();
