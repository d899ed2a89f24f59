
// Fills the page, and starts it once its pictures are unpacked.

/** @type {() => void} */
function showFigures() {
  $('thinking').hidden = !data.figures.length;
  for (const { title, caption, image } of data.figures) {
    const figure = append($('figures'), 'figure');
    append(figure, 'img', { src: image, alt: title });
    append(append(figure, 'figcaption', {}, title), 'span', {}, caption);
  }
}

/** @type {() => void} */
function showHeading() {
  const { width, height } = data.texels[0], { level } = data.rows[0];
  $('name').textContent = data.name;
  $('subtitle').textContent = `${width}×${height}${level ? `, level ${level}` : ''}${data.folder ? `; the table and plot are of all of ${data.folder}` : ''}`;
  document.title = `${data.name}: texnodal compare`;
  $('failed').hidden = !data.failures.length;
  data.failures.forEach(failure => append($('failures'), 'li', {}, failure));
}

/** @type {() => Promise<void>} */
async function startStage() {
  data.pictures.forEach(({ label }, place) => SIDES.forEach(side => $(side).add(new Option(label, String(place)))));
  $('b').value = '1';
  $('exposing').hidden = $('exposure-keys').hidden = data.texels.every(texels => texels.depth === 1);
  const scale = Uint8ClampedArray.from(Array.from({ length: 256 }, (_, error) => heatColor(error / 255)).flat());
  $('scale').getContext('2d').putImageData(new ImageData(scale, 256), 0, 0);
  allTexels = await unpackAll();
  resize();
  fit();
  listen();
  document.body.dataset.ready = 'true';
}

showHeading();
showTable();
showPlot();
showFigures();
startStage().catch(error => { $('tag-a').textContent = `The pictures cannot be shown: ${error.message}`; });
