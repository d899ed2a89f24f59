// The report's table and plot, and the layout of its page.
import assert from 'node:assert/strict';
import { copyFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { scratch } from '../web/common.mjs';
import { compare, visit } from './common.mjs';

const copy = (from, to) => copyFileSync(join(scratch, from), join(scratch, to));

const boxesOf = (page, selector) => page.$$eval(selector, all => all.map(element => element.getBoundingClientRect().toJSON()));

const plotted = page => page.$$eval('#plot circle title', titles => titles.map(title => title.textContent.split(': ')[0]).sort());

test("a file's name is only ever text", () => {
  const name = '<img src=x onerror=alert(1)><!--<script>&amp;.png';
  copy('brick.png', name);
  compare('-f vq,cd,bc7:segtc,avq:1,avq:2', name, name);
  return visit(async page => {
    assert.equal(await page.textContent('#name'), name);
    assert.equal(await page.textContent('#table tr:last-child td').then(text => text.replace(' *', '')), name);
    assert.equal(await page.locator('figure img').count(), 7);
    assert.equal(await page.locator('#plot circle').count(), 6);
    assert.equal((await page.getAttribute('#plot .rates', 'points')).split(' ').length, 2, 'a curve joins the rates of avq');
  });
});

test('all of a large table can be read, and a chosen row is marked and in sight', async () => {
  const long = `${'a_very_long_name_'.repeat(4)}that_ends_here.png`;
  copy('foliage.png', long);
  compare('--ssimulacra2 -f avq:1..8,nvq,nvq:4x2,vq:64..1024,cd,cd8,cd:adaptive,bc3,bc7,astc:4x4..12x12 foliage.png', long);
  for (const viewport of [{ width: 1920, height: 1080 }, { width: 1280, height: 800 }]) {
    await visit(async page => {
      const hidden = await page.$$eval('#results .scroll, #table td, #table button', all => all.filter(each => each.scrollWidth > each.clientWidth + 1).length);
      assert.equal(hidden, 0, 'no column and no end of a name is hidden');
      await page.click('#table tr:last-child .side >> nth=0');
      await page.click('#table tr:nth-last-child(2) .name');
      assert.deepEqual(await page.$$eval('#table [aria-pressed=true]', all => all.map(button => button.ariaLabel)), ['Show astc:12x12 as B', `Show ${long} as A`]);
      const [stage] = await boxesOf(page, '#stage');
      assert.ok(stage.top > -1 && stage.bottom < viewport.height + 1 && stage.height >= 400, JSON.stringify(stage));
    }, viewport);
  }
  await visit(async page => {
    assert.equal(await page.textContent('#long-names'), long);
    const pictures = new Set();
    for (const size of ['bits_per_texel', 'download_bits_per_texel']) {
      for (const score of ['psnr', 'ssim', 'ssimulacra2', 'alpha_psnr', 'max_error']) {
        await page.selectOption('#size', size);
        await page.selectOption('#score', score);
        pictures.add(JSON.stringify(await page.$$eval('#plot circle', all => all.map(circle => circle.outerHTML.split('>')[0]))));
        const labels = await page.$$eval('#plot .label', all => all.map(label => label.getBBox()).map(({ x, y, width, height }) => [x, y, x + width, y + height]));
        const collide = (a, b) => a !== b && a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3];
        assert.ok(labels.length === 31 && !labels.some(a => labels.some(b => collide(a, b))), `${score} by ${size}`);
      }
    }
    assert.equal(pictures.size, 10);
  });
  await visit(async page => assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth), 'nothing overflows a phone'), { width: 360, height: 700 });
});

test('rows that were scored on other things are plotted apart', () => {
  compare('brick.png -f bc4,bc1,bc5,bc7');
  return visit(async page => {
    assert.deepEqual(await plotted(page), ['bc1', 'bc7']);
    await page.selectOption('#group', { label: 'red and green' });
    assert.deepEqual(await plotted(page), ['bc5']);
  });
});

test("a folder's plot has only means of all its images, and its failures are named", () => {
  mkdirSync(join(scratch, 'art'));
  for (const name of ['brick.png', 'foliage.png']) copy(name, `art/${name}`);
  writeFileSync(join(scratch, 'art/broken.png'), 'not a picture');
  assert.throws(() => compare('art'), /broken.png/);
  return visit(async page => {
    const names = await plotted(page);
    assert.ok(names.includes('bc7') && !names.includes('bc3') && !names.includes('bc1'), String(names));
    assert.match(await page.textContent('#table'), /in 1 of the 2 images/);
    assert.match(await page.innerText('#failed'), /broken.png: /);
    assert.match(await page.textContent('#notes'), /max error is the largest in any image/);
  });
});
