// Chromium, and a server of the repository and the scratch folder for it.
import assert from 'node:assert/strict';
import { execSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { extname, join } from 'node:path';
import { after } from 'node:test';
import { chromium } from 'playwright-core';
import { root, scratch } from './common.mjs';

const server = createServer((request, response) => {
  const { pathname } = new URL(request.url, 'http://127.0.0.1');
  const path = [scratch, root].map(folder => join(folder, decodeURIComponent(pathname))).find(existsSync);
  const type = { '.js': 'text/javascript', '.html': 'text/html', '.wasm': 'application/wasm' }[extname(pathname)] ?? 'application/octet-stream';
  response.writeHead(path ? 200 : 404, { 'content-type': type }).end(path && readFileSync(path));
});
await once(server.listen(0, '127.0.0.1'), 'listening');
const browser = await chromium.launch({
  executablePath: execSync('command -v chromium').toString().trim(),
  args: ['--enable-unsafe-webgpu', '--use-angle=swiftshader', '--use-vulkan=swiftshader', '--enable-features=Vulkan'],
});
after(() => Promise.all([browser.close(), server.close()]));

/** Runs `work` on a page, and fails if the page logs an error. */
export async function visit(path, work) {
  const page = await browser.newPage({ viewport: { width: 900, height: 1000 } }), errors = [];
  // A busy machine with a software GPU may take far longer than the usual half minute.
  page.setDefaultTimeout(180_000);
  page.on('console', message => message.type() === 'error' && errors.push(message.text()));
  page.on('pageerror', error => errors.push(error.message));
  await page.goto(`http://127.0.0.1:${server.address().port}/${path}`);
  const call = (name, ...values) => page.evaluate(async ([name, values]) => {
    const value = (await import('/tests/tools/web/page.js'))[name];
    return value.call ? value(...values) : value;
  }, [name, values]);
  try {
    await work(call, page);
  } finally {
    await page.close();
    // What the device complained of explains a wrong result, so it is the failure to show.
    assert.deepEqual(errors, []);
  }
}

// Pages on which stock three.js can be imported, with each of its renderers.
const three = '/tests/tools/node_modules/three/';
for (const [page, build] of [['three.html', 'module'], ['three-webgpu.html', 'webgpu']]) {
  const imports = { three: `${three}build/three.${build}.js`, 'three/webgpu': `${three}build/three.webgpu.js`, 'three/': three };
  writeFileSync(join(scratch, page), `<link rel="icon" href="data:,"><script type="importmap">${JSON.stringify({ imports })}</script>`);
}
