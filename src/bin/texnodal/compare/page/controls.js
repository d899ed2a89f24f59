
// Turns keys, the wheel, the mouse and fingers into changes of the stage.

/** Wheel events that come closer together than this, in milliseconds, are one stroke of a trackpad. */
const STROKE_GAP = 60;

/**
 * The pixels of scrolling that the first step of a stroke takes, which is less than any mouse's notch. Each further
 * step takes so many times as much, so that the long tail of a flick does not run away.
 */
const [FIRST_STEP, STEP_GROWTH] = [40, 3];

/** A pinch on a trackpad comes as a wheel with Ctrl, and so many pixels of that multiply the zoom by e. */
const PINCH_PIXELS = 100;

/** How near to the divider a press must be to drag it, in CSS pixels. */
const GRIP = 12;

/** @type {(id: string) => void} */
const chooseNext = id => set(id, { selectedIndex: ($(id).selectedIndex + 1) % $(id).length });

/** @type {(id: string, amount: number) => void} */
const nudge = (id, amount) => set(id, { value: Number($(id).value) + amount });

/** @type {Record<string, () => void>} */
const KEYS = {
  f: () => {
    view.flipped = !view.flipped;
    set('mode', { value: 'flip' });
  },
  v: () => chooseNext('mode'),
  c: () => chooseNext('show'),
  d: () => chooseNext('backdrop'),
  e: () => set('heat', { checked: !$('heat').checked }),
  '[': () => nudge('wipe', -5),
  ']': () => nudge('wipe', 5),
  ',': () => nudge('exposure', -1),
  '.': () => nudge('exposure', 1),
  '+': () => zoomTo(nextZoom(true)),
  '=': () => zoomTo(nextZoom(true)),
  '-': () => zoomTo(nextZoom(false)),
  0: fit,
  1: () => zoomTo(1),
};

/** @type {Record<string, [number, number]>} */
const ARROWS = { ArrowLeft: [-48, 0], ArrowRight: [48, 0], ArrowUp: [0, -48], ArrowDown: [0, 48] };

/** @type {(event: KeyboardEvent) => void} */
function takeKey(event) {
  const arrow = event.target === canvas && ARROWS[event.key], action = KEYS[event.key.toLowerCase()];
  // A list takes letters to find its entries.
  const isTaken = event.target instanceof HTMLSelectElement || event.ctrlKey || event.metaKey || event.altKey;
  if (isTaken || !(arrow || action)) return;
  event.preventDefault();
  if (arrow) pan(...arrow);
  else action();
}

/**
 * A place in the window, as an offset in device pixels from the middle of its pane.
 * @type {(x: number, y: number) => [number, number]}
 */
function offsetInPane(x, y) {
  const { left, top } = canvas.getBoundingClientRect();
  return [(x - left) * devicePixelRatio % paneWidth() - paneWidth() / 2, (y - top) * devicePixelRatio - canvas.height / 2];
}

/** The stroke in hand: when it last moved, how far since its last step, and how far its next step is. */
const stroke = { time: -Infinity, distance: 0, step: FIRST_STEP };

/** The zoom that a pinch has reached before it is snapped, and what it was snapped to. */
const pinch = { wanted: 1, snapped: 1 };

/** @type {(factor: number, x: number, y: number) => void} */
function pinchBy(factor, x, y) {
  pinch.wanted = clamp((pinch.snapped === view.zoom ? pinch.wanted : view.zoom) * factor, ZOOMS[0], ZOOMS[ZOOMS.length - 1]);
  pinch.snapped = snappedZoom(pinch.wanted);
  zoomTo(pinch.snapped, ...offsetInPane(x, y));
}

/** @type {(event: WheelEvent) => void} */
function takeWheel(event) {
  event.preventDefault();
  const pixels = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? event.deltaY : FIRST_STEP * Math.sign(event.deltaY);
  // A mouse's notch with Ctrl would otherwise be a leap.
  if (event.ctrlKey) return pinchBy(Math.exp(-clamp(pixels, -FIRST_STEP, FIRST_STEP) / PINCH_PIXELS), event.clientX, event.clientY);
  if (event.timeStamp - stroke.time > STROKE_GAP) stroke.step = FIRST_STEP;
  stroke.time = event.timeStamp;
  stroke.distance = pixels * stroke.distance < 0 ? pixels : stroke.distance + pixels;
  if (Math.abs(stroke.distance) < stroke.step) return;
  Object.assign(stroke, { distance: 0, step: stroke.step * STEP_GROWTH });
  zoomTo(nextZoom(pixels < 0), ...offsetInPane(event.clientX, event.clientY));
}

/**
 * The last event of each pointer that is down, by its id.
 * @type {Map<number, PointerEvent>}
 */
const pointers = new Map();

/** What one pointer alone moves: the picture, the divider or the light. */
let dragged = 'picture';

/** @type {(event: PointerEvent) => void} */
function takePress(event) {
  const isOnDivider = $('mode').value === 'wipe' && Math.abs(event.offsetX - canvas.clientWidth * $('wipe').value / 100) < GRIP;
  dragged = pointers.size ? 'picture' : event.shiftKey && $('show').value === 'lit' ? 'light' : isOnDivider ? 'divider' : 'picture';
  pointers.set(event.pointerId, event);
  if (event.isTrusted) canvas.setPointerCapture(event.pointerId);
}

/**
 * Puts the light above the pointer: overhead at the middle of the pane, and grazing at its edge.
 * @type {(event: PointerEvent) => void}
 */
function moveLight({ clientX, clientY }) {
  const [x, y] = offsetInPane(clientX, clientY), reach = Math.min(paneWidth(), canvas.height) / 2;
  $('azimuth').value = (Math.atan2(-y, x) * 180 / Math.PI + 360) % 360;
  set('elevation', { value: 90 * (1 - Math.hypot(x, y) / reach) });
}

/** @type {(event: PointerEvent) => void} */
function takeMove(event) {
  const last = pointers.get(event.pointerId), other = [...pointers.values()].find(pointer => pointer !== last);
  if (!last) return;
  pointers.set(event.pointerId, event);
  if (dragged === 'light') return moveLight(event);
  if (dragged === 'divider') return set('wipe', { value: 100 * event.offsetX / canvas.clientWidth });
  // The middle of two fingers moves half as far as one of them.
  const scale = devicePixelRatio / pointers.size;
  pan((last.clientX - event.clientX) * scale, (last.clientY - event.clientY) * scale);
  if (!other) return;
  const [before, after] = [last, event].map(own => Math.max(1, Math.hypot(own.clientX - other.clientX, own.clientY - other.clientY)));
  pinchBy(after / before, (event.clientX + other.clientX) / 2, (event.clientY + other.clientY) / 2);
}

/** @type {() => void} */
function listen() {
  $('viewer').addEventListener('input', draw);
  for (const [id, key] of Object.entries({ flip: 'f', in: '+', out: '-', fit: '0', actual: '1' })) $(id).onclick = KEYS[key];
  document.addEventListener('keydown', takeKey);
  canvas.addEventListener('wheel', takeWheel, { passive: false });
  canvas.onpointerdown = takePress;
  canvas.onpointermove = takeMove;
  canvas.onpointerup = canvas.onpointercancel = event => pointers.delete(event.pointerId);
  new ResizeObserver(resize).observe($('stage'));
}
