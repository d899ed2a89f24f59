// How the report's stage answers keys, the wheel and fingers.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { bytesOf, compare, visit } from './common.mjs';

compare('brick.png brick.png -f vq,cd');

/** A run of the canvas's middle row, as words. */
const pixels = async (page, x, width) => [...new Uint32Array(Uint8Array.from(await bytesOf(page, x, 0, width, 1)).buffer)];

const zoom = async page => parseFloat(await page.textContent('#zoom'));

test('the wipe and flipping show A and B', () => visit(async page => {
  const halves = async () => [await pixels(page, -100, 90), await pixels(page, 10, 90)];
  const [leftOfA, rightOfB] = await halves();
  await page.locator('#wipe').fill('100');
  const a = await halves();
  await page.focus('#wipe');
  await page.keyboard.press('Home');
  const b = await halves();
  assert.notDeepEqual(a, b);
  assert.deepEqual([leftOfA, rightOfB], [a[0], b[1]]);
  await page.focus('#canvas');
  for (const side of [a, b]) {
    await page.keyboard.press('f');
    assert.deepEqual(await halves(), side);
  }
}));

test('a texel is an exact square, and has its error', () => visit(async page => {
  await page.selectOption('#mode', 'flip');
  await page.focus('#canvas');
  await page.keyboard.press('1');
  const texels = await pixels(page, 0, 20);
  for (let step = 0; step < 3; step++) await page.keyboard.press('+');
  assert.equal(await page.textContent('#zoom'), '4×');
  assert.deepEqual(await pixels(page, 0, 80), texels.flatMap(texel => Array(4).fill(texel)));
  await page.keyboard.press('ArrowRight');
  assert.equal((await pixels(page, 0, 1))[0], texels[12]);
  await page.keyboard.press('e');
  assert.ok(await page.isVisible('#legend'));
  assert.ok(new Set(await pixels(page, 0, 200)).size > 3);
  await page.selectOption('#b', '3');
  assert.deepEqual(new Set(await pixels(page, 0, 80)), new Set([0xff000000]), 'the source has no error');
}));

test('a list keeps the letters that are typed into it', () => visit(async page => {
  await page.focus('#a');
  await page.keyboard.press('v');
  assert.deepEqual([await page.inputValue('#a'), await page.inputValue('#mode')], ['1', 'wipe']);
}));

test('a notch is a step, and a flick is a few', () => visit(async page => {
  await page.click('#actual');
  await page.hover('#canvas');
  for (const expected of ['2×', '3×']) {
    await page.mouse.wheel(0, -100);
    await page.waitForSelector(`#zoom:text("${expected}")`);
    await page.waitForTimeout(200);
  }
  const scroll = async (deltas, ctrlKey) => {
    await page.click('#actual');
    await page.$eval('#canvas', (canvas, [deltas, ctrlKey]) => {
      deltas.map(deltaY => new WheelEvent('wheel', { deltaY, ctrlKey, clientX: 300, clientY: 300 })).forEach(event => canvas.dispatchEvent(event));
    }, [deltas, ctrlKey]);
    return zoom(page);
  };
  const flicked = await scroll(Array.from({ length: 60 }, (_, frame) => -120 * 0.94 ** frame), false);
  assert.ok(flicked >= 3 && flicked <= 8, String(flicked));
  assert.equal(await scroll(Array(28).fill(-5), true), 4, 'a pinch on a trackpad');
}));

test('two fingers zoom by their distance', () => visit(async page => {
  await page.click('#actual');
  await page.$eval('#canvas', canvas => {
    const finger = (type, pointerId, clientX) => canvas.dispatchEvent(new PointerEvent(type, { pointerId, pointerType: 'touch', clientX, clientY: 300 }));
    finger('pointerdown', 7, 250);
    finger('pointerdown', 8, 350);
    for (let step = 1; step <= 10; step++) [finger('pointermove', 7, 250 - 10 * step), finger('pointermove', 8, 350 + 10 * step)];
    [7, 8].forEach(id => finger('pointerup', id, 0));
  });
  assert.equal(await zoom(page), 3);
}));
