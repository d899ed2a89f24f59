// The module without a device: its parser, its WGSL, and its package.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { crc32 } from '../../../web/src/crc.js';
import { TnxError, decoderWgsl, parseTnx, samplerWgsl, transcoderWgsl } from '../../../web/src/index.js';
import { frozen, listed, root, scratch, texnodal } from './common.mjs';

const read = name => readFileSync(join(frozen, name));
const refusal = (kind, words) => error => error instanceof TnxError && error.kind === kind && error.message.includes(words);

function edited(name, at, value) {
  const bytes = read(name);
  bytes[at] = value;
  bytes.writeUInt32LE(crc32([bytes.subarray(0, 60), bytes.subarray(64)]), 60);
  return bytes;
}

test('every frozen file parses to its description', () => {
  assert.ok(listed.length > 30);
  for (const [name, description] of listed) {
    const { format, shape, colorSpace, alphaMode, width, height, layers, levels } = parseTnx(read(name));
    assert.equal(`${format} ${shape} ${colorSpace} ${alphaMode} ${width}x${height}x${layers} ${levels} levels`, description);
  }
  assert.deepEqual(['avq.tnx', 'avq-normals.tnx'].map(name => parseTnx(read(name)).isNormalMap), [false, true]);
  texnodal('encode', join(root, 'assets/brick_normal.png'), '-f', 'bc3', '--normal-map', '--swizzle', 'rrrg', '-o', 'packed.tnx');
  const swizzles = [read('avq-normals.tnx'), readFileSync(join(scratch, 'packed.tnx'))].map(file => parseTnx(file).normalSwizzle);
  assert.deepEqual(swizzles, [undefined, 'rrrg']);
  const padded = new Uint8Array([9, ...read('cd.tnx')]);
  assert.deepEqual(parseTnx(padded.subarray(1)), parseTnx(padded.slice(1).buffer));
});

test('the WGSL is the very text of the command', () => {
  for (const [name] of listed) {
    const file = parseTnx(read(name)), shader = line => texnodal('shader', join(frozen, name), ...line.split(' ')).slice(0, -1);
    const options = { name: 'a_1', group: 2, binding: 5, filter: 'stochastic', wrap: ['clamp', 'mirror'], maxAnisotropy: 4 };
    assert.equal(samplerWgsl(file), shader('--name tex'), name);
    assert.equal(samplerWgsl(file, { name: 'q', filter: 'quad' }), shader('--name q --filter quad'));
    assert.equal(samplerWgsl(file, options), shader('--name a_1 --group 2 --binding 5 --filter stochastic --wrap clamp,mirror --max-anisotropy 4'));
    assert.equal(decoderWgsl(file), shader('--compute'), name);
    for (const target of ['bc7', 'bc1', 'astc']) {
      const byCommand = () => shader(`--compute --transcode ${target}`);
      const dropsAlpha = target === 'bc1' && file.format !== 'bc1' && file.alphaMode !== 'opaque';
      if (file.isHdr || dropsAlpha) {
        const cause = file.isHdr ? /high dynamic range/ : /has alpha/;
        assert.throws(() => transcoderWgsl(file, target), cause);
        assert.throws(byCommand, cause);
      } else {
        assert.equal(transcoderWgsl(file, target), byCommand(), `${name} to ${target}`);
      }
    }
  }
});

test('any cut or changed byte is an exception', () => {
  const bytes = read('avq.tnx');
  for (let at = 0; at < bytes.length; at++) {
    assert.throws(() => parseTnx(bytes.subarray(0, at)), refusal('malformed', at ? 'truncated' : 'empty'));
    assert.throws(() => parseTnx(bytes.map((byte, place) => place === at ? byte ^ 16 : byte)), TnxError);
  }
  assert.throws(() => parseTnx(new Uint8Array([...bytes, 0])), refusal('malformed', '1 stray bytes'));
  assert.throws(() => parseTnx(readFileSync(join(root, 'assets/brick.png'))), refusal('malformed', 'not a .tnx file'));
});

test('a wrong header under a right checksum is an exception', () => {
  for (const [name, at, value, kind, words] of [
    ['cd.tnx', 8, 2, 'unsupported', 'version 2'],
    ['cd.tnx', 10, 12, 'unsupported', 'format 12'],
    ['cd.tnx', 12, 2, 'unsupported', 'colour space 2'],
    ['cd.tnx', 14, 2, 'malformed', '"cube"'],
    ['cd.tnx', 15, 7, 'malformed', '1 to 6 levels'],
    ['cd.tnx', 16, 99, 'malformed', 'bytes of payload'],
    ['cd.tnx', 16, 46, 'malformed', 'directory'],
    ['cd.tnx', 19, 1, 'malformed', '16384x16384'],
    ['cd.tnx', 28, 2, 'unsupported', 'reserved'],
    ['cd.tnx', 36, 1, 'unsupported', 'variant'],
    ['vq.tnx', 40, 0, 'unsupported', 'variant'],
    ['avq.tnx', 37, 9, 'unsupported', 'variant'],
    ['bc7.tnx', 64 + 28, 1, 'malformed', 'directory'],
  ]) assert.throws(() => parseTnx(edited(name, at, value)), refusal(kind, words), `${name} at ${at}`);
});

test('a payload under a right checksum is refused exactly when the command refuses it', () => {
  const outcome = work => {
    try {
      work();
    } catch (error) {
      return error.stderr ?? error.message;
    }
  };
  const causes = new Set();
  // The payload's own words start at byte 320. The header of `avq` has 208 bytes, and the surfaces come last.
  for (const [name, headerBytes] of [
    ['avq.tnx', 208], ['avq-alpha.tnx', 208], ['avq-random.tnx', 208],
    ['nvq.tnx', 64], ['nvq-alpha.tnx', 64], ['vq.tnx', 0], ['vq-wide-565.tnx', 0], ['rgba16f.tnx', 0],
  ]) {
    const original = read(name), surfacesAt = 320 + 4 * original.readUInt32LE(64 + 24);
    const inHeader = Array.from({ length: headerBytes }, (_, byte) => 320 + byte);
    const inSurfaces = Array.from({ length: 80 }, (_, step) => surfacesAt + step * 7 % (original.length - surfacesAt));
    for (const at of [...inHeader, ...inSurfaces]) {
      const bytes = edited(name, at, headerBytes ? original[at] ^ 1 << (at + name.length) % 8 : 255);
      writeFileSync(join(scratch, 'edited.tnx'), bytes);
      const [ours, commands] = [() => parseTnx(bytes), () => texnodal('info', 'edited.tnx')].map(outcome);
      assert.ok(ours ? commands?.includes(ours) : !commands, `${name} at ${at}: ${ours}, against ${commands}`);
      causes.add(ours?.replace(/\d+/g, 'N'));
    }
  }
  assert.equal(causes.size, 14, `each of 13 causes, and none, should come up: ${[...causes].join('; ')}`);
});

test('an option that does not apply is an exception', () => {
  const [opaque, clear, sky] = ['avq.tnx', 'avq-alpha.tnx', 'bc6h.tnx'].map(name => parseTnx(read(name)));
  for (const options of [{ name: '1a' }, { filter: 'cubic' }, { wrap: ['clamp', 'x'] }, { group: -1 }, { maxAnisotropy: 17 }]) {
    assert.throws(() => samplerWgsl(opaque, options), refusal('invalid-argument', ''));
  }
  assert.throws(() => transcoderWgsl(opaque, 'bc3'), refusal('invalid-argument', 'choose from'));
  assert.throws(() => transcoderWgsl(clear, 'bc1'), refusal('invalid-argument', 'alpha'));
  assert.throws(() => transcoderWgsl(sky, 'bc7'), refusal('unsupported', 'high dynamic range'));
});

test('the package installs, and runs and type-checks in a project', () => {
  const run = (program, ...words) => execFileSync(program, words, { cwd: scratch, encoding: 'utf8' }).trim();
  writeFileSync(join(scratch, 'package.json'), '{ "type": "module" }');
  run('npm', 'install', '--offline', '--silent', `./${run('npm', 'pack', '--silent', join(root, 'web'))}`);
  // npm leaves symbolic links out of a package, so its licences are copies.
  for (const name of ['LICENSE-APACHE', 'LICENSE-MIT']) {
    assert.deepEqual(readFileSync(join(scratch, 'node_modules/texnodal', name)), readFileSync(join(root, name)));
  }
  const code = "import { parseTnx } from 'texnodal'; import fs from 'fs'; console.log(parseTnx(fs.readFileSync(process.argv[1])).format)";
  assert.equal(run('node', '--input-type=module', '--eval', code, join(frozen, 'nvq.tnx')), 'nvq');
  const samples = ['web/README.md', 'docs/web.md'].map((page, number) => {
    const sample = readFileSync(join(root, page), 'utf8').match(/```js\n([^`]+)```/)[1];
    writeFileSync(join(scratch, `sample${number}.ts`), `declare const device: GPUDevice, myWgsl: string;\n${sample}`);
    return `sample${number}.ts`;
  });
  const modules = join(root, 'tests/tools/node_modules');
  run(join(modules, '.bin/tsc'), ...'--noEmit --strict --module nodenext --types @webgpu/types --typeRoots'.split(' '), modules, ...samples);
});
