import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { type Browser, chromium } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { UserProject } from '../support/user-project.js';
import { expectPassed, writeBundle } from './suite.js';

const project = new UserProject();
project.addBuiltPackage('nson');
let browser: Browser;

beforeAll(async () => {
  await writeBundle(project);
  browser = await chromium.launch({
    executablePath: process.env.CHROMIUM_PATH ?? '/usr/bin/chromium',
    args: ['--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'],
  });
});
afterAll(() => browser?.close());

// Violations arrive in order, so once the one for the image has come, none is still on its way.
const script = (jit: boolean | undefined) => `
  import { smoke } from './bundle.js';
  const violations = new Set();
  document.addEventListener('securitypolicyviolation', ({ effectiveDirective, blockedURI }) => {
    if (effectiveDirective !== 'img-src') violations.add(blockedURI);
    else document.body.textContent = JSON.stringify({ ...report, violations: [...violations], crossOriginIsolated });
  });
  const report = await smoke(${jit});
  new Image().src = 'last.png';
`;

/** Serves the page on loopback, isolated so that it has SharedArrayBuffer, and gives its address. */
async function serve(jit: boolean | undefined, policy: string) {
  const files = {
    '/': '<!doctype html><script type="module" src="main.js"></script>',
    '/main.js': script(jit),
    '/bundle.js': readFileSync(join(project.folder, 'bundle.js')),
  };
  const server = createServer(({ url }, response) => {
    response.writeHead(url in files ? 200 : 404, {
      'content-type': `${url === '/' ? 'text/html' : 'text/javascript'}; charset=utf-8`,
      'content-security-policy': policy,
      'cross-origin-opener-policy': 'same-origin',
      'cross-origin-embedder-policy': 'require-corp',
    });
    response.end(files[url]);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
}

test.each([
  { allowsEval: true, jit: false, violations: [] },
  { allowsEval: true, jit: true, violations: [] },
  { allowsEval: false, jit: false, violations: [] },
  { allowsEval: false, jit: true, violations: ['eval'] },
  { allowsEval: false, jit: undefined, violations: ['eval'] },
])('Chromium, eval allowed: $allowsEval, jit: $jit', async ({ allowsEval, jit, violations }) => {
  const page = await browser.newPage();
  onTestFinished(() => page.close());
  const crash = new Promise<never>((_, reject) => page.on('pageerror', reject));
  await page.goto(await serve(jit, `img-src 'none'${allowsEval ? '' : "; script-src 'self'"}`));
  const report = JSON.parse(await Promise.race([page.getByText('"failures"').textContent({ timeout: 0 }), crash]));

  expectPassed(report, jit, allowsEval);
  expect(report).toMatchObject({ violations, hasBuffer: false, crossOriginIsolated: true });
});
