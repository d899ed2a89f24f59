
// The plot of a score against a size. It shows one group of rows at a time, since groups cannot be ranked together.

/** @typedef {{x: number, y: number, width: number, height: number}} Box */
/** @typedef {{row: Row, size: number, merit: number, x: number, y: number, isBest: boolean}} Point */

/** @type {Record<string, string>} */
const SIZES = { bits_per_texel: 'bits a texel in memory', download_bits_per_texel: 'bits a texel to download' };

/**
 * Each score's name, and whether less of it is better.
 * @type {Record<string, [string, boolean]>}
 */
const SCORES = {
  angular_error_degrees: ['mean angle, in degrees', true],
  max_angular_error_degrees: ['worst angle, in degrees', true],
  psnr: ['PSNR, in dB', false],
  mpsnr: ['mPSNR, in dB', false],
  ssimulacra2: ['SSIMULACRA 2', false],
  ssim: ['SSIM', false],
  alpha_psnr: ['PSNR of alpha, in dB', false],
  alpha_ssim: ['SSIM of alpha', false],
  max_error: ['max error', true],
};

/** The area within the axes, in the units of the plot's view box. */
const FRAME = { x: 64, y: 10, width: 822, height: 446 };
const RADIUS = 4;

/** A longer name is given a number, and is spelt out under the plot. */
const LONGEST_LABEL = 28;

/** @type {() => Row[]} */
const plottedRows = () => data.rows.filter(row => row.group === Number($('group').value));

/**
 * Round numbers that span the values, with about eight steps between them.
 * @type {(values: number[]) => number[]}
 */
function ticksFor(values) {
  const [low, high] = [Math.min(...values), Math.max(...values)], span = high - low || Math.abs(high) / 10 || 1;
  const power = 10 ** Math.floor(Math.log10(span / 8)), step = power * ([1, 2, 5].find(size => size * power >= span / 8) ?? 10);
  // A value never lies on the frame, unless that is at 0.
  const first = low === 0 ? 0 : Math.ceil(low / step) - 1, last = Math.floor(high / step) + 1;
  return Array.from({ length: last - first + 1 }, (_, number) => Number(((first + number) * step).toPrecision(10)));
}

/**
 * Draws the grid, and returns the functions that place a size and a score on it. Better is always up.
 * @type {(sizes: number[], scores: number[], isLessBetter: boolean) => ((value: number) => number)[]}
 */
function drawAxes(sizes, scores, isLessBetter) {
  const plot = $('plot'), across = ticksFor([0, ...sizes]), down = isLessBetter ? ticksFor(scores) : ticksFor(scores).reverse();
  const [right, bottom] = [FRAME.x + FRAME.width, FRAME.y + FRAME.height];
  /** @type {(ticks: number[], start: number, length: number) => (value: number) => number} */
  const scale = (ticks, start, length) => value => start + length * (value - ticks[0]) / (ticks[ticks.length - 1] - ticks[0]);
  const [x, y] = [scale(across, FRAME.x, FRAME.width), scale(down, FRAME.y, FRAME.height)];
  for (const size of across) {
    append(plot, 'line', { x1: x(size), x2: x(size), y1: FRAME.y, y2: bottom });
    append(plot, 'text', { x: x(size), y: bottom + 18, 'text-anchor': 'middle' }, String(size));
  }
  for (const score of down) {
    append(plot, 'line', { x1: FRAME.x, x2: right, y1: y(score), y2: y(score) });
    append(plot, 'text', { x: FRAME.x - 6, y: y(score) + 4, 'text-anchor': 'end' }, String(score));
  }
  append(plot, 'text', { x: (FRAME.x + right) / 2, y: bottom + 38, 'text-anchor': 'middle' }, SIZES[$('size').value]);
  append(plot, 'text', { transform: `translate(12 ${bottom / 2}) rotate(-90)`, 'text-anchor': 'middle' }, SCORES[$('score').value][0]);
  return [x, y];
}

/** @type {(a: Box, b: Box) => boolean} */
const overlap = (a, b) => a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;

/**
 * The place nearest to a point where a label of this size is within the frame and clear of all that is `taken`.
 * @type {(point: Point, size: Box, taken: Box[]) => {box: Box, distance: number} | undefined}
 */
function freePlace(point, { width, height }, taken) {
  // The best rows lie along the upper left, so their labels try that side first.
  const turns = [0, 1, -1, 2, -2, 3, -3, 4, -4, 5, -5, 6].map(twelfth => (twelfth / 6 + Number(point.isBest)) * Math.PI);
  for (let distance = RADIUS + 4; distance < FRAME.width; distance += 6) {
    for (const turn of turns) {
      // The label's edge that faces the point is at that distance.
      const [dx, dy] = [Math.cos(turn), Math.sin(turn)], [sideX, sideY] = [dx, dy].map(part => clamp(2 * part, -1, 1));
      const box = { x: point.x + dx * distance + (sideX - 1) * width / 2, y: point.y + dy * distance + (sideY - 1) * height / 2, width, height };
      const isWithin = box.x >= FRAME.x && box.y >= FRAME.y && box.x + width <= FRAME.x + FRAME.width && box.y + height <= FRAME.y + FRAME.height;
      if (isWithin && !taken.some(other => overlap(box, other))) return { box, distance };
    }
  }
}

/** @type {(points: Point[]) => void} */
function drawLabels(points) {
  const taken = points.map(({ x, y }) => ({ x: x - RADIUS, y: y - RADIUS, width: 2 * RADIUS, height: 2 * RADIUS }));
  for (const point of [...points].sort((a, b) => Number(b.isBest) - Number(a.isBest))) {
    let text = point.row.variant;
    if (text.length > LONGEST_LABEL) {
      append($('long-names'), 'li', {}, text);
      text = `(${$('long-names').children.length})`;
    }
    const label = append($('plot'), 'text', { class: point.isBest ? 'label best' : 'label' }, text);
    const bounds = label.getBBox(), place = freePlace(point, { x: 0, y: 0, width: bounds.width + 4, height: bounds.height + 1 }, taken);
    if (!place) {
      // The plot is full. The point still names itself when the pointer is over it.
      label.remove();
      continue;
    }
    const { box, distance } = place;
    taken.push(box);
    label.setAttribute('x', box.x + 2 - bounds.x);
    label.setAttribute('y', box.y - bounds.y);
    const [x2, y2] = [clamp(point.x, box.x, box.x + box.width), clamp(point.y, box.y, box.y + box.height)];
    if (distance > 3 * RADIUS) append($('plot'), 'line', { x1: point.x, y1: point.y, x2, y2, class: 'leader' });
  }
}

/** @type {() => void} */
function drawPlot() {
  const plot = $('plot'), [size, score] = [$('size').value, $('score').value], isLessBetter = SCORES[score][1];
  const rows = plottedRows().filter(row => typeof row[score] === 'number').sort((a, b) => a[size] - b[size]);
  plot.replaceChildren();
  $('long-names').replaceChildren();
  const [x, y] = drawAxes(rows.map(row => row[size]), rows.map(row => row[score]), isLessBetter);
  /** @type {Point[]} */
  const points = rows.map(row => ({ row, size: row[size], merit: isLessBetter ? -row[score] : row[score], x: x(row[size]), y: y(row[score]), isBest: false }));
  for (const own of points) {
    own.isBest = !points.some(other => other.size <= own.size && other.merit >= own.merit && (other.size < own.size || other.merit > own.merit));
  }
  /** @type {(test: (point: Point) => boolean) => string} */
  const through = test => points.filter(test).map(point => `${point.x},${point.y}`).join(' ');
  append(plot, 'polyline', { points: through(point => point.isBest) });
  // A format that takes any rate is a curve.
  append(plot, 'polyline', { points: through(point => /^avq(:[\d.]+)?$/.test(point.row.variant)), class: 'rates' });
  drawLabels(points);
  for (const { row, x: cx, y: cy, isBest } of points) {
    const circle = append(plot, 'circle', { cx, cy, r: RADIUS, class: isBest ? 'best' : '' });
    append(circle, 'title', {}, `${row.variant}: ${Number(row[score].toPrecision(4))} at ${row[size].toFixed(2)} bits`);
  }
}

/**
 * Offers the scores that the chosen group has. A normal map has only its angles.
 * @type {() => void}
 */
function offerScores() {
  const chosen = $('score').value, rows = plottedRows(), isNormalMap = rows.every(row => 'angular_error_degrees' in row);
  const keys = Object.keys(SCORES).filter(key => rows.some(row => typeof row[key] === 'number') && key.includes('angular') === isNormalMap);
  $('score').replaceChildren(...keys.map(key => new Option(SCORES[key][0], key, false, key === chosen)));
}

/** @type {() => void} */
function showPlot() {
  data.groups.forEach((scoredOn, group) => $('group').add(new Option(scoredOn, String(group))));
  Object.entries(SIZES).forEach(([key, name]) => $('size').add(new Option(name, key)));
  $('grouping').hidden = data.groups.length < 2;
  const update = () => {
    offerScores();
    drawPlot();
  };
  $('plotting').addEventListener('input', update);
  update();
}
