// Drives the report of an image whose left half is 16 and whose right half is 1/16: exposure.mjs REPORT.html
import assert from 'node:assert/strict';
import { execSync } from 'node:child_process';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';

const browser = await chromium.launch({ executablePath: execSync('command -v chromium').toString().trim(), args: ['--disable-gpu'] });
try {
  const page = await browser.newPage({ viewport: { width: 1200, height: 900 }, offline: true });
  const complaints = [];
  page.on('pageerror', error => complaints.push(error.message));
  await page.goto(pathToFileURL(process.argv[2]).href);
  await page.waitForSelector('body[data-ready]');
  const reds = () => page.$eval('#canvas', canvas => [-60, 60].map(x => {
    return canvas.getContext('2d').getImageData(Math.round(canvas.width / 2) + x, Math.round(canvas.height / 2), 1, 1).data[0];
  }));

  assert.match(await page.textContent('#table'), /mPSNR/);
  assert.deepEqual(await reds(), [255, 71]);
  await page.locator('#exposure').fill('-5');
  assert.deepEqual(await reds(), [188, 6]);
  for (let stop = 0; stop < 8; stop++) await page.keyboard.press('.');
  assert.deepEqual([await page.textContent('#stops'), await reds()], ['3 stops', [255, 188]]);

  await page.keyboard.press('e');
  assert.equal((await reds())[1], 0, 'a flat picture has no error');
  await page.selectOption('#b', '4');
  assert.equal((await reds())[1], 255, 'the other file is far off');
  await page.locator('#exposure').fill('12');
  assert.equal((await reds())[1], 0, 'but not where both are white');
  assert.deepEqual(complaints, []);
} finally {
  await browser.close();
}
