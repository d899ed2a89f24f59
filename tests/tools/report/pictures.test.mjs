// What the report's stage shows.
import assert from 'node:assert/strict';
import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { scratch } from '../web/common.mjs';
import { bytesOf, compare, largestDifference, run, shown, visit } from './common.mjs';

/** The RGBA bytes of a file of 256x256, which end a KTX2 file of them. */
function texelsOf(name) {
  run(`encode ${name} -f rgba8 --alpha data -o plain.ktx2`);
  return readFileSync(join(scratch, 'plain.ktx2')).subarray(-4 * 256 * 256);
}

/** The bytes that `change` makes of each texel's four. */
const mapped = (bytes, change) => Buffer.from(Array.from({ length: bytes.length / 4 }, (_, at) => change(...bytes.subarray(4 * at, 4 * at + 4))).flat());

test('the pictures are the very texels, in less room than PNG', async () => {
  const entries = ['bc1', 'bc7', 'vq', 'astc', 'avq:2'];
  compare(`brick.png -f ${entries}`);
  let pngBytes = 0;
  await visit(async page => {
    assert.ok((await shown(page, 0)).equals(texelsOf('brick.png')));
    for (const [number, entry] of entries.entries()) {
      const file = entry === 'astc' ? 'one.ktx2' : 'one.tnx';
      run(`encode brick.png -f ${entry} --quality fast -o ${file}`);
      run(`decode ${file} --device cpu -o one.png`);
      pngBytes += statSync(join(scratch, 'one.png')).size;
      assert.ok((await shown(page, number + 1)).equals(texelsOf('one.png')), entry);
    }
    const packed = await page.$eval('#data', data => JSON.parse(data.textContent).texels.slice(1).map(texels => texels.data).join('').length);
    assert.ok(0.75 * packed < 0.8 * pngBytes, `${0.75 * packed} against ${pngBytes}`);
  });
});

test('channels, hidden colour, backdrops and the alpha test', () => {
  compare('foliage.png -f bc7');
  const source = texelsOf('foliage.png');
  return visit(async page => {
    const expect = async (show, change, slack = 0) => {
      await page.selectOption('#show', show);
      assert.ok(largestDifference(await shown(page, 0), mapped(source, change)) <= slack, show);
    };
    await expect('color', (r, g, b) => [r, g, b, 255]);
    for (const [channel, name] of ['red', 'green', 'blue', 'alpha'].entries()) await expect(name, (...texel) => [...Array(3).fill(texel[channel]), 255]);
    await page.selectOption('#backdrop', 'white');
    await expect('blended', (r, g, b, a) => [...[r, g, b].map(value => Math.round(255 + (value - 255) * a / 255)), 255], 2);
    await page.selectOption('#backdrop', 'magenta');
    await expect('test', (r, g, b, a) => a >= 128 ? [r, g, b, 255] : [255, 0, 255, 255]);
    await page.locator('#cutoff').fill('0.9');
    await expect('test', (r, g, b, a) => a >= 230 ? [r, g, b, 255] : [255, 0, 255, 255]);
  });
});

test('a premultiplied texture looks like its source', () => {
  run('encode foliage.png -f rgba8 --alpha premultiply -o multiplied.ktx2');
  compare('foliage.png multiplied.ktx2');
  return visit(async page => {
    await page.selectOption('#backdrop', 'white');
    assert.ok(largestDifference(await shown(page, 0), await shown(page, 1)) <= 3);
    await page.check('#heat');
    assert.deepEqual(new Set(mapped(await shown(page, 1), (r, g, b) => [r, g, b])), new Set([0]), 'it has no error');
  });
});

test('normals get their Z and a light that moves, and bc4 is grey', async () => {
  const source = texelsOf('brick_normal.png'), meanDifference = bytes => bytes.reduce((sum, byte, at) => sum + Math.abs(byte - source[at]), 0) / bytes.length;
  compare('brick_normal.png -f bc5,bc4');
  await visit(async page => {
    assert.ok(meanDifference(await shown(page, 1)) < 1);
    const grey = await shown(page, 2);
    assert.ok(grey.equals(mapped(grey, r => [r, r, r, 255])) && new Set(grey).size > 50);
  });
  compare('brick_normal.png --normal-map -f bc3:swizzle=rrrg');
  await visit(async page => {
    assert.ok(meanDifference(await shown(page, 1)) < 2);
    assert.match(await page.textContent('#tag-b'), /\d°$/);
    await page.selectOption('#show', 'lit');
    const litFrom = async dx => {
      const { x, y, width, height } = await page.locator('#canvas').boundingBox();
      await page.keyboard.down('Shift');
      await page.mouse.move(x + width / 2, y + height / 2);
      await page.mouse.down();
      await page.mouse.move(x + width / 2 + dx, y + height / 2);
      await page.mouse.up();
      await page.keyboard.up('Shift');
      return shown(page, 0);
    };
    const [left, right] = [await litFrom(-130), await litFrom(130)];
    const facingLeft = [...source.keys()].filter(at => at % 4 === 0 && source[at] < 90);
    assert.ok(facingLeft.length > 100 && facingLeft.every(at => left[at] > right[at]));
  });
});

test('an HDR image has an exposure, which the error map follows', () => {
  // Radiance files whose left half is 16, and whose right half is 1/16 or 1/64.
  for (const [name, exponent] of [['a.hdr', 125], ['b.hdr', 123]]) {
    const row = Array.from({ length: 64 }, (_, x) => [128, 128, 128, x < 32 ? 133 : exponent]).flat();
    writeFileSync(join(scratch, name), Buffer.concat([Buffer.from('#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y 64 +X 64\n'), ...Array(64).fill(Buffer.from(row))]));
  }
  compare('a.hdr b.hdr -f bc6h,bc6h:signed,rgba16f');
  return visit(async page => {
    const reds = async () => [(await bytesOf(page, -60, 0, 1, 1))[0], (await bytesOf(page, 60, 0, 1, 1))[0]];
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
  });
});

test("an HDR image's alpha is shown, and a row that drops it says so", () => {
  run('encode foliage.png -f rgba16f -o light.ktx2');
  compare('light.ktx2');
  const alphas = mapped(texelsOf('foliage.png'), (r, g, b, a) => [a, a, a, 255]);
  return visit(async page => {
    assert.match(await page.textContent('#notes'), /alpha is dropped.* bc6h:alpha=ignore/);
    assert.match(await page.textContent('#tag-b'), /alpha dropped/);
    await page.selectOption('#show', 'alpha');
    for (const place of [0, 3]) assert.ok((await shown(page, place)).equals(alphas));
  });
});
