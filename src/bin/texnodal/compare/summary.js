
// Below the stage: the table, the plot and the figures. Names only ever become text nodes.

/** @type {(parent: Element, name: string, attributes?: Record<string, string | number>, text?: string) => Element} */
function append(parent, name, attributes = {}, text = '') {
  const element = parent.appendChild(document.createElementNS(parent.namespaceURI, name));
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, String(value));
  element.textContent = text;
  return element;
}

/** @type {() => void} */
function showTable() {
  const [heading, ...lines] = data.table, head = append($('table'), 'tr');
  heading.forEach(name => append(head, 'th', { scope: 'col' }, name));
  lines.forEach(([name, ...cells], number) => {
    const line = append($('table'), 'tr'), index = data.pictures.findIndex((p, i) => i > 0 && p.label === data.rows[number].variant);
    if (index < 0) append(line, 'td', {}, name);
    else append(append(line, 'td'), 'button', { type: 'button' }, name).addEventListener('click', () => set('b', { value: index }));
    cells.forEach(cell => append(line, 'td', {}, cell));
  });
}

/** @type {() => void} */
function showPlot() {
  const plot = $('plot'), psnrs = data.rows.map(row => row.psnr);
  const most = Math.ceil(Math.max(...data.rows.map(row => row.bits_per_texel)) + 0.2);
  const [low, high] = [Math.floor(Math.min(...psnrs) - 0.5), Math.ceil(Math.max(...psnrs) + 0.5)];
  /** @type {(bits: number) => number} */
  const x = bits => 48 + bits / most * 380;
  /** @type {(psnr: number) => number} */
  const y = psnr => 290 - (psnr - low) / (high - low) * 280;
  for (let bits = 0; bits <= most; bits += Math.ceil(most / 10)) {
    append(plot, 'line', { x1: x(bits), x2: x(bits), y1: y(low), y2: y(high) });
    append(plot, 'text', { x: x(bits), y: 305, 'text-anchor': 'middle' }, String(bits));
  }
  for (let psnr = low; psnr <= high; psnr += Math.ceil((high - low) / 8)) {
    append(plot, 'line', { x1: x(0), x2: x(most), y1: y(psnr), y2: y(psnr) });
    append(plot, 'text', { x: 42, y: y(psnr) + 4, 'text-anchor': 'end' }, `${psnr} dB`);
  }
  append(plot, 'text', { x: x(most / 2), y: 324, 'text-anchor': 'middle' }, 'bits a texel');
  /** @type {(rows: typeof data.rows) => string} */
  const through = rows => rows.sort((a, b) => a.bits_per_texel - b.bits_per_texel).map(row => `${x(row.bits_per_texel)},${y(row.psnr)}`).join(' ');
  append(plot, 'polyline', { points: through(data.rows.filter(row => row.pareto)) });
  // A format that takes any rate is a curve.
  append(plot, 'polyline', { points: through(data.rows.filter(row => /^avq(:[\d.]+)?$/.test(row.variant))), class: 'rates' });
  // The best rows are labelled to the left and the others to the right, each clear of the label above it.
  /** @type {{x: number, y: number}[]} */
  const labels = [];
  for (const row of [...data.rows].sort((a, b) => b.psnr - a.psnr)) {
    const [cx, cy] = [x(row.bits_per_texel), y(row.psnr)], left = row.pareto || cx > 360, style = row.pareto ? 'best' : '';
    const label = { x: cx + (left ? -40 : 40), y: cy + 3 };
    for (const other of labels) if (Math.abs(other.x - label.x) < 66 && Math.abs(other.y - label.y) < 11) label.y = other.y + 11;
    labels.push(label);
    append(append(plot, 'circle', { cx, cy, r: 4, class: style }), 'title', {}, `${row.variant}: ${row.psnr.toFixed(2)} dB`);
    append(plot, 'text', { x: cx + (left ? -7 : 7), y: label.y, 'text-anchor': left ? 'end' : 'start', class: style }, row.variant.slice(-20));
  }
}

/** @type {() => void} */
function showFigures() {
  $('thinking').hidden = !data.figures.length;
  for (const { title, caption, image } of data.figures) {
    const figure = append($('figures'), 'figure');
    append(figure, 'img', { src: image, alt: title });
    append(append(figure, 'figcaption', {}, title), 'span', {}, caption);
  }
}

showTable();
showPlot();
showFigures();
