// The module and its demo in Chromium, whose WebGPU runs on SwiftShader and compiles WGSL with Tint.
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { crc32 } from '../../../web/src/crc.js';
import { visit } from './browser.mjs';
import { listed, root, scratch, texnodal } from './common.mjs';

/** The levels of a KTX2 file, from the largest. */
function levelsOf(name) {
  const file = readFileSync(join(scratch, name));
  const level = (_, number) => file.subarray(file.readUInt32LE(80 + 24 * number)).subarray(0, file.readUInt32LE(88 + 24 * number));
  return Array.from({ length: file.readUInt32LE(40) }, level);
}

/** The CRC-32 of those. */
const blocksOf = name => crc32(levelsOf(name));

writeFileSync(join(scratch, 'blank.html'), '<link rel="icon" href="data:,">');
const [brick, flowers] = ['brick', 'flowers'].map(name => join(root, `assets/${name}.png`));
texnodal('encode', brick, '-f', 'avq', '--bits', '2', '--mipmaps', '-o', 'brick.tnx');

test('Tint takes every shader of every variant', () => visit('blank.html', async call => {
  const [count, complaints] = await call('complaints');
  assert.deepEqual(complaints, []);
  assert.ok(count > 500);
}));

for (const level of ['core', 'compatibility']) {
  const page = `blank.html?level=${level}`;

  test(`${level}: every frozen file decodes to its texels`, () => visit(page, async call => {
    assert.equal(await call('isCore'), level === 'core');
    for (const [name, , crc] of listed) {
      assert.equal((await call('made', `/tests/frozen/v1/${name}`, 'decode'))[1], parseInt(crc, 16), name);
    }
  }));

  test(`${level}: a cube and an array of one layer bind as what they are`, () => visit(page, async call => {
    // The swizzle makes every texel opaque red, which any format holds exactly.
    const red = ['--swizzle', '1001', '--resize', '8x8', '-f', 'cd'];
    texnodal('encode', ...Array(6).fill(brick), '--cubemap', ...red, '-o', 'cube.tnx');
    texnodal('encode', brick, '--array', ...red, '-o', 'one.tnx');
    for (const method of ['beginDecode', 'beginBest']) {
      assert.deepEqual(await call('sampledAs', '/cube.tnx', method, 'cube', 'vec3f(0.0, 0.0, -1.0)'), [255, 0, 0, 255]);
      assert.deepEqual(await call('sampledAs', '/one.tnx', method, '2d-array', 'vec2f(0.5), 0'), [255, 0, 0, 255]);
    }
  }));
}

test('a conversion spreads over submissions', () => visit('blank.html', async call => {
  texnodal('encode', brick, flowers, '--array', '--resize', '128x72', '-f', 'cd', '--mip-levels', '2', '-o', 'steps.tnx');
  for (const [begin, whole] of [['beginDecode', 'decode'], ['beginBest', 'decodeBest']]) {
    const expected = await call('made', '/steps.tnx', whole);
    // The least step is 16 rows, of which each layer has five in level 0 and three in level 1.
    assert.deepEqual(await call('spread', '/steps.tnx', begin, 0), [16, expected]);
    assert.deepEqual(await call('spread', '/steps.tnx', begin, 128 * 32), [6, expected]);
  }
  await assert.rejects(call('spread', '/steps.tnx', 'beginBest'), /0 or more, not undefined/);
}));

test('a level of several bands is whole', () => visit('blank.html', async call => {
  for (const output of ['large.tnx', 'large.ktx2']) texnodal('encode', brick, '--resize', '2112x2112', '-f', 'bc1', '--quality', 'fast', '-o', output);
  assert.deepEqual(await call('submitted', '/large.tnx', 'beginBest'), ['bc1-rgba-unorm-srgb', blocksOf('large.ktx2')]);
  texnodal('encode', 'large.tnx', '-f', 'rgba8', '-o', 'plain.ktx2');
  assert.deepEqual(await call('submitted', '/large.tnx', 'beginDecode'), ['rgba8unorm-srgb', blocksOf('plain.ktx2')]);
}));

test('transcoding gives the blocks of the command', () => visit('blank.html', async call => {
  const features = await call('features');
  assert.deepEqual(features, ['texture-compression-bc', 'texture-compression-astc']);
  texnodal('encode', brick, flowers, '--array', '--resize', '72x20', '-f', 'cd', '--mipmaps', '-o', 'two.tnx');
  const formats = { bc7: 'bc7-rgba-unorm-srgb', bc1: 'bc1-rgba-unorm-srgb', bc4: 'bc4-r-unorm', bc5: 'bc5-rg-unorm', astc: 'astc-4x4-unorm-srgb' };
  for (const [target, format] of Object.entries(formats)) {
    texnodal('transcode', 'two.tnx', '-f', target, '--device', 'cpu');
    assert.deepEqual(await call('made', '/two.tnx', 'transcode', target), [format, blocksOf('two.ktx2')], target);
  }
  assert.equal((await call('made', '/two.tnx', 'decodeBest'))[0], formats.bc7);
  for (const output of ['sky.tnx', 'sky.ktx2']) texnodal('encode', brick, '--signed', '--mipmaps', '-o', output);
  assert.deepEqual(await call('made', '/sky.tnx', 'decodeBest'), ['bc6h-rgb-float', blocksOf('sky.ktx2')]);
  assert.equal((await call('made', '/tests/frozen/v1/cd.tnx', 'decodeBest'))[0], 'rgba8unorm-srgb');
  await assert.rejects(call('made', '/tests/frozen/v1/cd.tnx', 'transcode', 'bc7'), /multiples of 4, not 45x31/);
}));

test('three.js draws both Basis formats, on every family of devices', async () => {
  const foliage = join(root, 'assets/foliage.png');
  // For each family, a part of the name of its format, and the least PSNR against our own decode.
  const ofUastc = { astc: ['ASTC', 50], bptc: ['BPTC', 44], etc2: ['ETC', 27], dxt: ['S3TC', 28], none: ['RGBAFormat', 50] };
  const ofEtc1s = { bptc: ['BPTC', 36], etc2: ['ETC', 40], dxt: ['S3TC', 33], none: ['RGBAFormat', 50] };
  await visit('three.html', async (_, page) => {
    for (const [source, flags, colorSpace, families] of [
      [foliage, ['uastc', '--rdo', '10', '--zstd'], 'srgb', ofUastc],
      [brick, ['uastc', '--color-space', 'linear'], '', ofUastc],
      [foliage, ['etc1s'], 'srgb', ofEtc1s],
      [brick, ['etc1s', '--color-space', 'linear'], '', ofEtc1s],
    ]) {
      texnodal('encode', source, '--mipmaps', '--max-size', '128', '-o', 'basis.ktx2', '-f', ...flags);
      texnodal('encode', 'basis.ktx2', '-f', 'rgba8', '--alpha', 'data', '-o', 'plain.ktx2');
      const expected = levelsOf('plain.ktx2')[1];
      for (const [family, [format, least]] of Object.entries(families)) {
        const drawn = await page.evaluate(async family => (await import('/tests/tools/web/three.js')).drawn('/basis.ktx2', family, 1), family);
        const error = drawn.texels.reduce((sum, byte, at) => sum + (byte - expected[at]) ** 2, 0) / expected.length;
        const psnr = 10 * Math.log10(255 ** 2 / error), what = `${flags} on ${family}: ${drawn.format}, ${drawn.colorSpace}, ${psnr} dB`;
        assert.ok(drawn.format.includes(format) && drawn.colorSpace === colorSpace && psnr > least, what);
      }
    }
  });
});

test('the demo wipes between the source and the texture', () => visit('web/demo/index.html', async (_, page) => {
  await page.waitForSelector('#status:has-text("bc7")', { timeout: 120000 });
  texnodal('decode', 'brick.tnx', '--device', 'cpu', '-o', 'sample.png');
  texnodal('transcode', 'brick.tnx', '--device', 'cpu');
  texnodal('decode', 'brick.ktx2', '--device', 'cpu', '-o', 'best.png');
  for (const [wipe, way, expected] of [[100, 'sample', brick], [0, 'sample', 'sample.png'], [0, 'best', 'best.png']]) {
    await page.selectOption('#way', way);
    // A WebGPU canvas can be read only in the task that draws it.
    const url = await page.$eval('#wipe', (input, value) => {
      Object.assign(input, { value }).oninput();
      return document.querySelector('canvas').toDataURL();
    }, wipe);
    writeFileSync(join(scratch, 'drawn.png'), url.split(',')[1], 'base64');
    assert.ok(JSON.parse(texnodal('compare', expected, 'drawn.png', '--json')).max_error <= 1, `${way} at ${wipe}`);
  }
}));

test('the demo has a divider, a slider in sight, and no source but the one that is named', async () => {
  await visit('web/demo/index.html?texture=/brick.tnx', async (_, page) => {
    await page.setViewportSize({ width: 1280, height: 600 });
    await page.waitForSelector('#status:has-text("bc7")', { timeout: 120000 });
    assert.doesNotMatch(await page.textContent('#status'), /The source|brick.png/);
    await page.locator('#wipe').fill('25');
    const [canvas, divider, slider] = await Promise.all(['#canvas', '#divider', '#wipe'].map(name => page.locator(name).boundingBox()));
    assert.ok(slider.y + slider.height <= 600 && canvas.height > 300);
    assert.ok(Math.abs(divider.x + 1 - canvas.x - canvas.width / 4) < 1 && divider.height === canvas.height);
  });
});

test('the demo applies alpha once', async () => {
  const foliage = join(root, 'assets/foliage.png');
  texnodal('encode', foliage, '-f', 'rgba8', '--alpha', 'premultiply', '-o', 'multiplied.tnx');
  await visit('web/demo/index.html?texture=/multiplied.tnx&source=/assets/foliage.png', async (_, page) => {
    await page.waitForSelector('#status:has-text("foliage.png")', { timeout: 120000 });
    const overWhite = wipe => page.$eval('#wipe', (input, value) => {
      Object.assign(input, { value }).oninput();
      const context = Object.assign(new OffscreenCanvas(256, 256).getContext('2d'), { fillStyle: 'white' });
      context.fillRect(0, 0, 256, 256);
      context.drawImage(document.querySelector('canvas'), 0, 0);
      return [...context.getImageData(0, 0, 256, 256).data];
    }, wipe);
    const [source, texture] = [await overWhite(100), await overWhite(0)];
    const largest = source.reduce((most, byte, at) => Math.max(most, Math.abs(byte - texture[at])), 0);
    assert.ok(largest <= 3 && new Set(source).size > 100, String(largest));
  });
});

test('the demo says what is wrong with a damaged file', async () => {
  writeFileSync(join(scratch, 'cut.tnx'), readFileSync(join(scratch, 'brick.tnx')).subarray(0, 999));
  await visit('web/demo/index.html?texture=/cut.tnx', (_, page) => page.waitForSelector('#status:text-matches("cut.tnx: .*truncated")'));
  await visit('web/demo/index.html?source=/cut.tnx', (_, page) => page.waitForSelector('#status:has-text("Cannot draw: /cut.tnx: ")'));
});
