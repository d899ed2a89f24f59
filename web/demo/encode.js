// Compresses a dropped image in a worker, and wipes between it and the result. It draws with 2D canvases, so it needs no WebGPU.

/** @typedef {import('./encode-worker.js').Picture} Picture */

/** @type {(id: string) => HTMLElement} */
const element = id => /** @type {HTMLElement} */ (document.getElementById(id));
const [status, warnings, frame] = ['status', 'warnings', 'frame'].map(element);
const [source, result] = /** @type {HTMLCanvasElement[]} */ (['source', 'result'].map(element));
const [picker, wipe] = /** @type {HTMLInputElement[]} */ (['file', 'wipe'].map(element));
const choices = /** @type {HTMLFormElement} */ (element('choices'));
const progress = /** @type {HTMLProgressElement} */ (element('progress'));
const download = /** @type {HTMLAnchorElement} */ (element('download'));

/** @type {Worker | undefined} */
let worker;

/** @type {(canvas: HTMLCanvasElement, picture: Picture) => void} */
function paint(canvas, { width, height, data }) {
  Object.assign(canvas, { width, height, hidden: false }).getContext('2d')?.putImageData(new ImageData(data, width), 0, 0);
}

/** @type {(bytes: number) => string} */
const inKiB = bytes => `${(bytes / 1024).toFixed(1)} KiB`;

/** @type {(file: File, made: import('./encode-worker.js').Result) => void} */
function showResult(file, { description, report, bytes, picture, extension, warnings: notes }) {
  paint(result, picture);
  const name = `${file.name.replace(/\.[^.]*$/, '')}.${extension}`, decibels = report?.psnr ?? report?.mpsnr;
  Object.assign(download, { href: URL.createObjectURL(new Blob([bytes])), download: name, textContent: `Download ${name}`, hidden: false });
  status.textContent = [
    `On the left is ${file.name}, of ${inKiB(file.size)}.`,
    `On the right it is ${description.format} of ${description.width}x${description.height}${report?.role ? ` in the role ${report.role}` : ''}:`,
    `${inKiB(bytes.length)} to download, at ${decibels?.toFixed(1)} dB.`,
  ].join(' ');
  warnings.replaceChildren(...notes.map(textContent => Object.assign(document.createElement('li'), { textContent })));
}

/** @type {(text: string) => void} */
function fail(text) {
  progress.hidden = true;
  status.textContent = `Cannot compress it: ${text}`;
}

/** Starts on the chosen file. A worker cannot be interrupted, so one that is still busy is ended. */
function start() {
  const file = picker.files?.[0];
  if (!file) return;
  worker?.terminate();
  URL.revokeObjectURL(download.href);
  Object.assign(progress, { hidden: false }).removeAttribute('value');
  download.hidden = result.hidden = frame.hidden = true;
  warnings.replaceChildren();
  status.textContent = `Compressing ${file.name}`;

  worker = new Worker(new URL('encode-worker.js', import.meta.url), { type: 'module' });
  worker.onerror = () => fail('the encoder does not load. Has scripts/build-wasm been run?');
  /** @type {(event: MessageEvent<import('./encode-worker.js').Message>) => void} */
  worker.onmessage = ({ data }) => {
    if ('source' in data) {
      paint(source, data.source);
      frame.style.setProperty('--aspect', String(data.source.width / data.source.height));
      frame.hidden = false;
    } else if ('fraction' in data) {
      progress.value = data.fraction;
    } else if ('result' in data) {
      progress.hidden = true;
      showResult(file, data.result);
    } else {
      fail(data.error);
    }
  };
  worker.postMessage({ file, options: Object.fromEntries(/** @type {Iterable<[string, string]>} */ (/** @type {unknown} */ (new FormData(choices)))) });
}

choices.onchange = start;
document.ondragover = document.ondragleave = event => {
  event.preventDefault();
  document.body.classList.toggle('dragging', event.type === 'dragover');
};
document.ondrop = event => {
  event.preventDefault();
  document.body.classList.remove('dragging');
  if (!event.dataTransfer?.files.length) return;
  picker.files = event.dataTransfer.files;
  start();
};

const moveDivider = () => frame.style.setProperty('--split', `${wipe.value}%`);
wipe.oninput = moveDivider;
/** @type {(event: PointerEvent) => void} */
const drag = event => {
  if (!event.buttons || event.target !== frame) return;
  wipe.value = String(100 * event.offsetX / frame.clientWidth);
  moveDivider();
};
frame.onpointerdown = frame.onpointermove = drag;
