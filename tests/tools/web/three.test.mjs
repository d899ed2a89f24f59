// The loader and the glTF plugin for three.js, in its WebGPU renderer.
import assert from 'node:assert/strict';
import { readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { visit } from './browser.mjs';
import { psnrOf, root, scratch, texnodal } from './common.mjs';

symlinkSync(join(root, 'assets'), join(scratch, 'own'));

/** Runs `work` with two functions: one calls the page's module, and the other also saves its picture under a name. */
const inThree = work => visit('three-webgpu.html', async (_, page) => {
  const inPage = async ([name, values]) => (await import('/tests/tools/web/three-webgpu.js'))[name](...values);
  const call = (name, ...values) => page.evaluate(inPage, [name, values]);
  await work(call, async (file, ...words) => {
    const result = await call(...words);
    writeFileSync(join(scratch, file), result.png, 'base64');
    return result;
  });
});

test('a texture is drawn as it decodes', () => inThree(async (_, draw) => {
  for (const [flags, format, least] of [['avq', 'bc7-rgba-unorm-srgb', 38], ['bc1', 'bc1-rgba-unorm-srgb', 45], ['rgba8', 'rgba8unorm-srgb', 55]]) {
    texnodal('encode', 'own/brick.png', '-f', flags, '--mipmaps', '-o', `${flags}.tnx`);
    texnodal('decode', `${flags}.tnx`, '-o', 'decoded.png');
    const { formats, levels } = await draw('drawn.png', 'flat', `/${flags}.tnx`);
    assert.deepEqual([formats, levels], [[format], 9]);
    assert.ok(psnrOf('decoded.png', 'drawn.png') > least, `${flags}: ${psnrOf('decoded.png', 'drawn.png')} dB`);
  }
  texnodal('encode', 'own/brick_normal.png', 'own/brick.png', '--array', '--color-space', 'srgb', '-f', 'rgba8', '-o', 'array.tnx');
  await draw('layer.png', 'flat', '/array.tnx', 'map', 1);
  assert.ok(psnrOf('own/brick.png', 'layer.png') > 55);

  for (const format of ['bc5', 'rgba8']) {
    texnodal('encode', 'own/brick_normal.png', '--normal-map', '-f', format, '-o', `${format}-normals.tnx`);
    await draw(`${format}.png`, 'flat', `/${format}-normals.tnx`, 'normalMap');
  }
  assert.ok(psnrOf('bc5.png', 'rgba8.png') > 35, 'BC5 is given its Z');
}));

test('a cube map is a background and an environment', () => inThree(async (_, draw) => {
  const face = (name, swizzle) => texnodal('encode', 'own/brick.png', '--swizzle', swizzle, '-f', 'rgba8', '-o', name);
  face('red.tnx', '1001');
  face('green.tnx', '0101');
  texnodal('decode', 'green.tnx', '-o', 'green.png');
  texnodal('encode', ...[0, 1, 2, 3, 4, 5].map(side => side === 2 ? 'green.tnx' : 'red.tnx'), '--cubemap', '--resize', '64x64', '-f', 'cd', '-o', 'sky.tnx');
  for (const use of ['background', 'environment']) {
    await draw('sky.png', 'sky', '/sky.tnx', use);
    assert.ok(psnrOf('green.png', 'sky.png') > 30, `${use}: ${psnrOf('green.png', 'sky.png')} dB`);
  }
}));

test('a model is drawn like its source', () => inThree(async (_, draw) => {
  // The transform makes three.js clone the texture, and shows whether the sampler repeats.
  const wall = JSON.parse(readFileSync(join(root, 'assets/wall.gltf'), 'utf8'));
  wall.images.forEach(image => writeFileSync(join(scratch, image.uri), readFileSync(join(root, 'assets', image.uri))));
  wall.materials[0].pbrMetallicRoughness.baseColorTexture.extensions = { KHR_texture_transform: { offset: [0.5, 0.5] } };
  writeFileSync(join(scratch, 'wall.gltf'), JSON.stringify({ ...wall, extensionsUsed: ['KHR_texture_transform'] }));
  assert.deepEqual((await draw('source.png', 'model', '/wall.gltf')).formats, []);
  for (const output of ['wall.glb', 'a folder/the wall.gltf']) {
    texnodal('model', 'wall.gltf', '--target', 'tnx', '--grade', 'high', '-o', output);
    const { formats } = await draw('result.png', 'model', `/${output}`);
    assert.deepEqual(formats, ['bc7-rgba-unorm-srgb', 'bc7-rgba-unorm', 'bc7-rgba-unorm-srgb']);
    assert.ok(psnrOf('source.png', 'result.png') > 30, `${output}: ${psnrOf('source.png', 'result.png')} dB`);
  }
  delete wall.materials[0].normalTexture;
  writeFileSync(join(scratch, 'flat.gltf'), JSON.stringify({ ...wall, extensionsUsed: ['KHR_texture_transform'] }));
  await draw('flat.png', 'model', '/flat.gltf');
  assert.ok(psnrOf('source.png', 'flat.png') < 30, 'the bar is high enough to notice that one map is missing');
}));

test('a failure names the file and the cause', () => inThree(async call => {
  texnodal('encode', 'own/brick.png', '-f', 'bc1', '-o', 'whole.tnx');
  writeFileSync(join(scratch, 'cut.tnx'), readFileSync(join(scratch, 'whole.tnx')).subarray(0, 99));
  assert.deepEqual(await call('events', '/whole.tnx'), ['texture']);
  assert.match((await call('events', '/cut.tnx')).join(), /^manager error,\/cut.tnx: the file is truncated/);
  await assert.rejects(call('onWebGl', '/whole.tnx'), /whole.tnx: .* this renderer uses WebGL/);

  texnodal('model', 'own/wall.gltf', '--target', 'tnx', '-o', 'damaged.glb');
  const model = readFileSync(join(scratch, 'damaged.glb'));
  model[model.indexOf('\x89TNX', 0, 'latin1') + 999] ^= 1;
  writeFileSync(join(scratch, 'damaged.glb'), model);
  await assert.rejects(call('model', '/damaged.glb'), /image 0: the checksum is wrong/);
}));
