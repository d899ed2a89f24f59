
// The table of results, whose rows put their pictures on the stage.

/**
 * Each row of the table that has a picture, with the place of that.
 * @type {{line: HTMLElement, place: number}[]}
 */
const choosableRows = [];

/** @type {(side: string, place: number) => void} */
function choose(side, place) {
  // A flipped view would go on showing the other side.
  view.flipped = side === 'a';
  set(side, { value: place });
  $('stage').scrollIntoView({ block: 'nearest' });
}

/** @type {() => void} */
function markChosenRows() {
  for (const { line, place } of choosableRows) {
    const sides = SIDES.filter(side => Number($(side).value) === place);
    line.dataset.chosen = sides.join(' ');
    line.querySelectorAll('.side').forEach((button, number) => button.setAttribute('aria-pressed', String(sides.includes(SIDES[number]))));
  }
}

/** @type {(row: Row, cells: string[]) => void} */
function showRow(row, [name, ...cells]) {
  const line = append($('table'), 'tr'), first = append(line, 'td'), sides = append(line, 'td');
  const place = data.pictures.findIndex(picture => picture.scored && picture.label === row.variant);
  cells.forEach(cell => append(line, 'td', {}, cell));
  if (place < 0) return first.append(name);
  choosableRows.push({ line, place });
  append(first, 'button', { type: 'button', class: 'name' }, name).onclick = () => choose('b', place);
  for (const side of SIDES) {
    const letter = side.toUpperCase(), attributes = { type: 'button', class: 'side', 'aria-label': `Show ${row.variant} as ${letter}` };
    append(sides, 'button', attributes, letter).onclick = () => choose(side, place);
  }
}

/** @type {() => void} */
function showTable() {
  const [[name, ...heading], ...lines] = data.table, head = append($('table'), 'tr');
  [name, 'side', ...heading].forEach(text => append(head, 'th', { scope: 'col' }, text));
  data.groups.forEach((scoredOn, group) => {
    if (data.groups.length > 1) append(append($('table'), 'tr'), 'th', { colspan: heading.length + 2, class: 'group' }, `Scored on ${scoredOn}`);
    data.rows.forEach((row, number) => row.group === group && showRow(row, lines[number]));
  });
  data.notes.forEach(note => append($('notes'), 'li', {}, note));
}
