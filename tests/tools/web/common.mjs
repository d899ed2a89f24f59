import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../../../', import.meta.url));
export const frozen = join(root, 'tests/frozen/v1');
export const scratch = mkdtempSync(join(tmpdir(), 'texnodal-'));
process.on('exit', () => rmSync(scratch, { recursive: true }));

/** The frozen files: each one's name, its description, and the CRC-32 of its decoded texels. */
export const listed = readFileSync(join(frozen, 'pixels.tsv'), 'utf8').trim().split('\n').map(line => line.split('\t'));

/** Runs the command that TEXNODAL names, in the scratch folder, and returns what it prints. */
export const texnodal = (...words) => execFileSync(process.env.TEXNODAL, words, { cwd: scratch, encoding: 'utf8', stdio: 'pipe' });

/** Between two pictures in the scratch folder. */
export const psnrOf = (first, second) => JSON.parse(texnodal('compare', first, second, '--json')).psnr;
