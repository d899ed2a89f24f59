// What `texnodal model` makes for the web, in Khronos's validator and in stock three.js.
import assert from 'node:assert/strict';
import { existsSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { validateBytes } from 'gltf-validator';
import { visit } from './browser.mjs';
import { psnrOf, root, scratch, texnodal } from './common.mjs';

const corpus = process.env.TEXNODAL_CORPUS ?? join(root, '../shared/corpus');
const skip = !existsSync(corpus) && !process.env.TEXNODAL_REQUIRE?.includes('corpus') && 'no corpus: set TEXNODAL_CORPUS';
symlinkSync(join(corpus, 'models'), join(scratch, 'models'));
symlinkSync(join(root, 'assets'), join(scratch, 'own'));

async function errorsOf(name) {
  const path = join(scratch, name), read = file => new Uint8Array(readFileSync(file));
  const externalResourceFunction = async uri => read(join(dirname(path), decodeURIComponent(uri)));
  const { issues } = await validateBytes(read(path), { externalResourceFunction, maxIssues: 0 });
  return issues.messages.filter(message => message.severity === 0).map(({ code, pointer }) => `${code} at ${pointer}`);
}

/** Draws a model into a PNG file of this `name`, and gives the number of its compressed maps. */
async function draw(page, model, name, hasKtx2 = true) {
  const inPage = async ([url, hasKtx2]) => (await import('/tests/tools/web/scene.js')).drawn(url, 384, hasKtx2);
  const { png, compressed } = await page.evaluate(inPage, [`/${model}`, hasKtx2]);
  writeFileSync(join(scratch, name), png, 'base64');
  return compressed;
}

/** Compresses a model, and expects it to be valid and to be drawn nearly as its source is. */
async function check(page, source, output, flags, { maps, least }) {
  texnodal('model', source, '-o', output, '--target', 'web', ...flags);
  assert.deepEqual(await errorsOf(output), [], output);
  await draw(page, source, 'source.png');
  assert.equal(await draw(page, output, 'result.png'), maps, output);
  const psnr = psnrOf('source.png', 'result.png');
  assert.ok(psnr > least, `${output} is drawn at ${psnr} dB`);
}

test('three.js draws a compressed model like its source', () => visit('three.html', async (_, page) => {
  await check(page, 'own/wall.gltf', 'wall.glb', [], { maps: 3, least: 30 });
  await check(page, 'own/wall.gltf', 'a folder/the wall.gltf', ['--grade', 'high', '--fallback'], { maps: 3, least: 30 });
  // The bar is high enough to notice that one map is missing.
  const wrong = JSON.parse(readFileSync(join(root, 'assets/wall.gltf'), 'utf8'));
  wrong.images.forEach(image => image.uri = `own/${image.uri}`);
  delete wrong.materials[0].normalTexture;
  writeFileSync(join(scratch, 'wrong.gltf'), JSON.stringify(wrong));
  await draw(page, 'wrong.gltf', 'wrong.png');
  assert.ok(psnrOf('source.png', 'wrong.png') < 30);
  await draw(page, 'a folder/the wall.gltf', 'fallback.png', false);
  assert.equal(psnrOf('source.png', 'fallback.png'), 60);
}));

test('real models are valid, and are drawn like their sources', { skip }, () => visit('three.html', async (_, page) => {
  await check(page, 'models/helmet/FlightHelmet.gltf', 'helmet.glb', ['--grade', 'small'], { maps: 15, least: 35 });
  await check(page, 'models/tree/scene.gltf', 'tree.gltf', ['--grade', 'small'], { maps: 2, least: 26 });
  await check(page, 'models/street_lamp/scene.gltf', 'lamp.glb', [], { maps: 0, least: 50 });
}));
