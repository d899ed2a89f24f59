// Makes reports with the command, and opens them in Chromium, or in Firefox if TEXNODAL_BROWSER says so.
import assert from 'node:assert/strict';
import { execSync } from 'node:child_process';
import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { after } from 'node:test';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
// This is an older Playwright, since the newer one sends a command that Debian's Firefox lacks.
import { firefox } from 'playwright-for-firefox';
import { root, scratch, texnodal } from '../web/common.mjs';

const installed = name => execSync(`command -v ${name}`).toString().trim();
const isFirefox = process.env.TEXNODAL_BROWSER === 'firefox';
const browser = await (isFirefox
  ? firefox.launch({ channel: 'moz-firefox', executablePath: installed('firefox-esr') })
  : chromium.launch({ executablePath: installed('chromium'), args: ['--disable-gpu'] }));
after(() => browser.close());

for (const name of ['brick', 'brick_normal', 'foliage']) copyFileSync(join(root, `assets/${name}.png`), join(scratch, `${name}.png`));

/** Runs the command with the words of a line, and any further arguments as they are. */
export const run = (line, ...more) => texnodal(...line.split(' '), ...more);

export const compare = (line, ...more) => run(`compare --device cpu --quality fast --report report.html ${line}`, ...more);

/** Runs `work` on the last report, and fails if the page complains. */
export async function visit(work, viewport = { width: 1200, height: 900 }) {
  const page = await browser.newPage({ viewport }), complaints = [];
  page.on('console', message => message.type() === 'error' && complaints.push(message.text()));
  page.on('pageerror', error => complaints.push(error.message));
  page.on('request', request => /^(file|data|blob):/.test(request.url()) || complaints.push(`it fetched ${request.url()}`));
  page.on('dialog', dialog => dialog.dismiss() && complaints.push('a dialog opened'));
  try {
    await page.goto(pathToFileURL(join(scratch, 'report.html')).href);
    await page.waitForSelector('body[data-ready]');
    await work(page);
  } finally {
    await page.close();
    assert.deepEqual(complaints, []);
  }
}

/** The bytes of a rectangle of the canvas, whose corner is given from the middle. */
export const bytesOf = (page, ...rectangle) => page.$eval('#canvas', (canvas, [x, y, width, height]) => {
  const [left, top] = [Math.round(canvas.width / 2) + x, Math.round(canvas.height / 2) + y];
  return btoa(Array.from(canvas.getContext('2d').getImageData(left, top, width, height).data, byte => String.fromCharCode(byte)).join(''));
}, rectangle).then(text => Buffer.from(text, 'base64'));

/** What is shown of the picture at a place in the lists, if it is 256x256. */
export async function shown(page, place) {
  await page.selectOption('#mode', 'flip');
  await page.selectOption('#b', String(place));
  await page.click('#actual');
  return bytesOf(page, -128, -128, 256, 256);
}

export const largestDifference = (a, b) => a.reduce((most, byte, at) => Math.max(most, Math.abs(byte - b[at])), 0);
