// `texnodal/encoder` in Node, and the page that runs it in a worker. scripts/build-wasm must have been run.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { crc32 } from '../../../web/src/crc.js';
import { TnxError, encode, open, picture } from '../../../web/src/encoder.js';
import { visit } from './browser.mjs';
import { frozen, listed, psnrOf, root, scratch, texnodal } from './common.mjs';

symlinkSync(join(root, 'assets'), join(scratch, 'own'));
const read = name => readFileSync(join(scratch, name));
const named = name => ({ name, content: read(name) });
const refusal = (kind, words) => error => error instanceof TnxError && error.kind === kind && words.test(error.message);

async function assertSameAsCommand(input, options) {
  const flags = Object.entries(options).map(([name, value]) => `--${name.replace(/[A-Z]/g, '-$&').toLowerCase()}${value === true ? '' : `=${value}`}`);
  const texture = await encode(named(input), options), output = `expected.${texture.extension}`;
  const record = JSON.parse(texnodal('encode', input, ...flags, '-o', output, '--json'));
  assert.ok(read(output).equals(texture.toBytes()), `${input} ${flags.join(' ')}`);
  assert.ok(Math.abs((texture.report.psnr ?? texture.report.mpsnr) - (record.psnr ?? record.mpsnr)) < 1e-6);
  texture.free();
}

test('every encoder gives the native bytes', async () => {
  const small = { resize: '72x48', mipmaps: true };
  for (const format of 'avq nvq cd cd8 vq bc1 bc3 bc4 bc5 bc6h bc7 astc uastc etc1s rgba8 rgba16f'.split(' ')) {
    for (const quality of format.startsWith('rgba') ? ['balanced'] : ['fast', 'balanced', 'best']) {
      const inputs = /bc[1456]/.test(format) ? ['flowers'] : ['flowers', 'foliage'];
      for (const input of inputs) await assertSameAsCommand(`own/${input}.png`, { format, quality, ...small });
    }
  }
  for (const options of [
    { format: 'bc1', rdo: 30, zstd: true }, { format: 'bc7', method: 'segtc' }, { format: 'cd', metric: 'luv' },
    { format: 'auto', targetPsnr: 30 }, { format: 'bc7', metric: 'perceptual', mipFilter: 'lanczos', zstd: 19 },
  ]) await assertSameAsCommand('own/brick.png', { ...options, ...small });
});

test('every target gives the native bytes, from any type of file', async () => {
  for (const target of ['tnx', 'desktop', 'phone', 'web']) {
    for (const [input, role] of [['brick', 'color'], ['brick_normal', 'auto'], ['foliage', 'cutout']]) {
      for (const grade of ['small', 'medium']) await assertSameAsCommand(`own/${input}.png`, { target, role, grade, maxSize: 100 });
    }
  }
  texnodal('decode', join(frozen, 'bc6h.tnx'), '-o', 'sky.exr');
  await assertSameAsCommand('sky.exr', { target: 'desktop', cubemap: true, fromEquirect: true });
  const convert = 'import sys; from PIL import Image; [Image.open("own/brick.png").convert("RGB").save(name) for name in sys.argv[1:]]';
  const others = ['jpg', 'webp', 'tga', 'tiff'].map(type => `brick.${type}`);
  execFileSync('python3', ['-c', convert, ...others], { cwd: scratch });
  for (const input of others) await assertSameAsCommand(input, { format: 'rgba8' });
});

test('every frozen file decodes to its texels', async () => {
  for (const [name, , crc] of listed) {
    const texture = await open(readFileSync(join(frozen, name))), { levels, layers } = texture.description;
    const surfaces = Array.from({ length: levels * layers }, (_, at) => texture.decode({ level: Math.floor(at / layers), layer: at % layers }));
    if (surfaces[0].data instanceof Uint8Array) assert.equal(crc32(surfaces.map(({ data }) => data)), parseInt(crc, 16), name);
    else assert.match(name, /bc6h|rgba16f/);
  }
});

test('pixels of each type, a Blob and a list are sources', async () => {
  const file = read('own/foliage.png'), pixels = await picture(file), options = { format: 'bc3' };
  const deep = { ...pixels, data: Uint16Array.from(pixels.data, value => 257 * value) };
  const expected = (await encode(file, options)).toBytes('dds');
  for (const source of [pixels, deep, new Blob([file]), new Uint8Array(file).buffer]) {
    assert.deepEqual((await encode(source, options)).toBytes('dds'), expected);
  }
  const grey = light => ({ width: 2, height: 2, data: new Float32Array(4).fill(light) });
  const array = await encode([grey(1), grey(40)], { format: 'rgba16f', mipmaps: true, wrap: ['clamp', 'repeat'], resize: [4, 2] });
  assert.deepEqual(array.decode({ level: 2, layer: 1 }), { width: 1, height: 1, data: Float32Array.of(40, 40, 40, 1) });
});

test('progress rises to 1, and an exception from it stops the work', async () => {
  const seen = [], file = read('own/brick.png');
  await encode(file, { target: 'desktop', onProgress: fraction => seen.push(fraction) });
  assert.ok(seen.length > 3 && seen.at(-1) === 1 && seen.every((fraction, at) => fraction >= (seen[at - 1] ?? 0)), `${seen}`);
  let calls = 0;
  await assert.rejects(encode(file, { format: 'bc7', onProgress: () => assert.fail(`call ${++calls}`) }), /call 1/);
  assert.equal(calls, 1);
});

test('a mistake is a TnxError that names the file and the cause', async () => {
  const brick = named('own/brick.png'), texture = await encode(brick, { format: 'cd' });
  await assert.rejects(encode({ name: 'cut.png', content: brick.content.subarray(0, 999) }), refusal('malformed', /^cut.png: .*truncated/));
  await assert.rejects(encode(named('own/foliage.png'), { format: 'bc4' }), refusal('alpha-loss', /`alpha: 'ignore'`/));
  await assert.rejects(encode(brick, { mipMap: true }), refusal('invalid-argument', /mip.?map/i));
  await assert.rejects(encode('brick.png'), refusal('invalid-argument', /not string/));
  await assert.rejects(encode({ width: 2, height: 2, data: [1, 2, 3, 4] }), refusal('invalid-argument', /Uint8Array/));
  await assert.rejects(encode({ width: 2, height: 2, data: new Uint8Array(7) }), refusal('invalid-argument', /7 values/));
  await assert.rejects(encode({ width: 20000, height: 1, data: new Uint8Array(20000) }), refusal('too-large', /20000x1/));
  await assert.rejects(open(brick), refusal('unsupported', /^own\/brick.png: it is an image/));
  assert.throws(() => texture.toBytes('dds'), TnxError);
  assert.throws(() => texture.decode({ level: 0.5 }), refusal('invalid-argument', /whole number/));
  assert.match((await encode(named('own/brick_normal.png'), { format: 'bc1' })).warnings[0], /^own\/brick_normal.png: .*`role: 'normal'`/);
});

test('the module works again after it has run out of memory', async () => {
  const dot = { width: 1, height: 1, data: Float32Array.of(1) };
  await assert.rejects(encode([dot, dot, dot], { format: 'bc6h', resize: [16384, 16384] }), refusal('aborted', /memory/));
  assert.equal((await encode(dot, { format: 'rgba16f' })).decode().data[0], 1);
});

test('the tarball installs in an empty project, where the documented example runs and type-checks', () => {
  const project = join(scratch, 'project'), run = (program, ...words) => execFileSync(program, words, { cwd: project, encoding: 'utf8' }).trim();
  mkdirSync(project);
  cpSync(join(root, 'assets'), join(project, 'assets'), { recursive: true });
  writeFileSync(join(project, 'package.json'), '{ "type": "module" }');
  run('npm', 'install', '--offline', '--silent', `./${run('npm', 'pack', '--silent', join(root, 'web'))}`);
  const sample = readFileSync(join(root, 'docs/web.md'), 'utf8').match(/## Encoding\n[^]*?```js\n([^`]+)```/)[1];
  writeFileSync(join(project, 'sample.js'), sample);
  run('node', 'sample.js');
  assert.equal(JSON.parse(texnodal('info', 'project/brick.ktx2', '--json')).format, 'bc7');
  const withoutNode = sample.replace(/import .* 'node:.*/, 'declare const readFile: (name: string) => Promise<Uint8Array>, writeFile: Function;');
  writeFileSync(join(project, 'sample.ts'), withoutNode);
  run(join(root, 'tests/tools/node_modules/.bin/tsc'), ...'--noEmit --strict --module nodenext sample.ts'.split(' '));
});

test('the page compresses a dropped image with no WebGPU, and uploads nothing', () => visit('web/demo/encode.html', async (_, page) => {
  const requests = [];
  page.context().on('request', request => requests.push(request.method()));
  await page.addInitScript(() => delete Navigator.prototype.gpu);
  await page.reload();
  const drop = (name, bytes) => page.evaluate(([name, bytes]) => {
    const dataTransfer = new globalThis.DataTransfer();
    dataTransfer.items.add(new File([Uint8Array.from(bytes)], name));
    globalThis.document.body.dispatchEvent(new globalThis.DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
  }, [name, [...bytes]]);
  await drop('foliage.png', read('own/foliage.png'));
  await page.selectOption('[name=target]', 'desktop');
  await page.selectOption('[name=grade]', 'small');
  await page.getByText(/bc7 of 256x256 in the role cutout/).waitFor();
  const [download] = await Promise.all([page.waitForEvent('download'), page.getByText('Download foliage.ktx2').click()]);
  texnodal('encode', 'own/foliage.png', '--target', 'desktop', '--grade', 'small', '--role', 'auto', '-o', 'foliage.ktx2');
  assert.deepEqual(readFileSync(await download.path()), read('foliage.ktx2'));

  for (const side of ['0', '100']) {
    await page.fill('#wipe', side);
    await page.locator('#frame').screenshot({ path: join(scratch, `wipe-${side}.png`) });
  }
  const psnr = psnrOf('wipe-0.png', 'wipe-100.png');
  await drop('notes.txt', Buffer.from('no image'));
  await page.getByText(/Cannot compress it: notes.txt: /).waitFor();
  assert.ok(psnr > 25 && psnr < 50, `the two sides are alike, and not the same: ${psnr} dB`);
  assert.deepEqual([...new Set(requests)], ['GET']);
}));

test('a page that only draws does not download the encoder', () => visit('web/demo/encode.html', async (_, page) => {
  const fetched = [];
  page.on('request', request => fetched.push(request.url()));
  await page.evaluate(() => import('/web/src/index.js').then(() => undefined));
  assert.ok(fetched.some(url => url.endsWith('shaders.js')) && !fetched.some(url => /wasm|encoder/.test(url)), `${fetched}`);
}));
