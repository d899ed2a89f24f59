// Drives a report of a 256x256 image in headless Chromium: report.mjs REPORT.html IMAGE_NAME
import assert from 'node:assert/strict';
import { execSync } from 'node:child_process';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';

const [report, name] = process.argv.slice(2);
const browser = await chromium.launch({ executablePath: execSync('command -v chromium').toString().trim(), args: ['--disable-gpu'] });
try {
  const page = await browser.newPage({ viewport: { width: 1200, height: 900 }, offline: true });
  /** @type {string[]} */
  const complaints = [];
  page.on('console', message => message.type() === 'error' && complaints.push(message.text()));
  page.on('pageerror', error => complaints.push(error.message));
  page.on('dialog', dialog => { complaints.push('a dialog opened'); dialog.dismiss(); });
  await page.goto(pathToFileURL(report).href);
  await page.waitForSelector('body[data-ready]');

  /** @type {(x: number, width: number) => Promise<number[]>} A run of the canvas's middle row, from its middle. */
  const pixels = (x, width) => page.$eval('#canvas', (canvas, [x, width]) => {
    const run = canvas.getContext('2d').getImageData(Math.round(canvas.width / 2) + x, Math.round(canvas.height / 2), width, 1);
    return [...new Uint32Array(run.data.buffer)];
  }, [x, width]);
  /** @type {() => Promise<number[][]>} */
  const halves = async () => [await pixels(-100, 90), await pixels(10, 90)];

  assert.equal(await page.textContent('#name'), name);
  assert.equal(await page.textContent('#table tr:last-child td').then(text => text.replace(' *', '')), name);
  assert.equal(await page.locator('figure img').count(), 7);
  assert.equal(await page.locator('#plot circle').count(), 6);
  assert.equal((await page.getAttribute('#plot .rates', 'points')).split(' ').length, 2, 'a curve joins the rates of avq');

  const [leftOfA, rightOfB] = await halves();
  await page.locator('#wipe').fill('100');
  const a = await halves();
  await page.focus('#wipe');
  await page.keyboard.press('Home');
  const b = await halves();
  assert.notDeepEqual(a, b);
  assert.deepEqual([leftOfA, rightOfB], [a[0], b[1]], 'the wipe shows A on the left and B on the right');

  await page.keyboard.press('f');
  assert.deepEqual(await halves(), a);
  await page.keyboard.press('f');
  assert.deepEqual(await halves(), b);

  await page.keyboard.press('1');
  const texels = await pixels(0, 20);
  for (let step = 0; step < 3; step++) await page.keyboard.press('+');
  assert.equal(await page.textContent('#zoom'), '4×');
  assert.deepEqual(await pixels(0, 80), texels.flatMap(texel => Array(4).fill(texel)), 'a texel is an exact square');
  await page.focus('#canvas');
  await page.keyboard.press('ArrowRight');
  assert.equal((await pixels(0, 1))[0], texels[12]);

  await page.keyboard.press('e');
  assert.ok(await page.isVisible('#legend'));
  await page.selectOption('#b', '6');
  assert.deepEqual(new Set(await pixels(0, 80)), new Set([0xff000000]), 'the source has no error');
  await page.selectOption('#b', '1');
  assert.ok(new Set(await pixels(0, 200)).size > 3);

  await page.setViewportSize({ width: 360, height: 700 });
  await page.waitForFunction(() => document.getElementById('canvas').width < 360);
  assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= 360), 'nothing overflows a phone');
  assert.deepEqual(complaints, []);
} finally {
  await browser.close();
}
