// `nson/fetch` in each runtime, against a server on loopback.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { chromium } from 'playwright-core';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { serveOnLoopback } from '../support/loopback.js';
import { run, UserProject } from '../support/user-project.js';
import { installed } from './installed.js';

const project = new UserProject();
project.addBuiltPackage('nson');
project.copy('test/runtimes/smoke', 'smoke');
process.env.DENO_DIR = join(project.folder, 'deno-cache');
process.env.BUN_RUNTIME_TRANSPILER_CACHE_PATH = '0';

const PASSED = { tests: 12, failures: [] };
const JSON_TYPE = { 'content-type': 'application/json' };

beforeAll(async () => {
  const entry = { absWorkingDir: project.folder, entryPoints: ['smoke/fetch.ts'] };
  await build({ ...entry, bundle: true, format: 'esm', outfile: 'bundle.js' });
  await build({ ...entry, bundle: true, format: 'esm', outfile: 'suite.js', packages: 'external' });
});

const serve = () =>
  serveOnLoopback(async (request, response) => {
    const send = (status, headers, body?) => response.writeHead(status, headers).end(body);
    const chunk = Buffer.alloc(65_536, ' ');
    const body = await buffer(request);
    const routes = {
      '/': () => send(200, { 'content-type': 'text/html' }, '<!doctype html>'),
      '/bundle.js': () =>
        send(200, { 'content-type': 'text/javascript' }, readFileSync(join(project.folder, 'bundle.js'))),
      '/api/echo': () => send(201, { 'content-type': request.headers['content-type'] }, body),
      '/api/json': () => send(200, JSON_TYPE, `{"count":"${2n ** 60n}"}`),
      '/api/empty': () => send(204, {}),
      '/api/proxy': () => send(502, { 'content-type': 'text/html' }, '<p>'),
      '/api/moved': () => send(307, { location: '/api/json' }),
      '/api/away': () => send(307, { location: `http://localhost:${request.socket.localPort}/api/json` }),
      '/api/gzip': () => send(200, { ...JSON_TYPE, 'content-encoding': 'gzip' }, gzipSync(`"${chunk}"`)),
      '/api/endless': () =>
        response
          .writeHead(200, JSON_TYPE)
          .on('drain', () => response.write(chunk))
          .write(chunk),
      '/api/stall': () => response.writeHead(200, JSON_TYPE).write('{'),
    };
    if (request.url in routes) routes[request.url]();
    else send(200, JSON_TYPE, JSON.stringify(request.url));
  });

const printing = (origin: string) => `console.log(JSON.stringify(await smoke('${origin}/api')));`;

test.each([
  ...[20, 22, 24, 26].map((major) => [`Node ${major}`, `node${major}/bin/node`, () => []]),
  ['Bun', '@oven/bun-linux-x64/bin/bun', () => ['--no-install']],
  ['Deno', '@deno/linux-x64-glibc/deno', (host) => ['run', '--no-prompt', '--no-remote', `--allow-net=${host}`]],
])('%s', async (_, program, flags) => {
  const origin = await serve();
  project.write('main.js', `import { smoke } from './suite.js'; ${printing(origin)}`);
  const printed = await run(project.folder, installed(program), ...flags(new URL(origin).host), 'main.js');
  expect(JSON.parse(printed)).toEqual(PASSED);
});

test('workerd', async () => {
  const origin = await serve();
  project.write(
    'worker.js',
    `import { smoke } from './bundle.js'; export default { async test() { ${printing(origin)} } };`,
  );
  // Its "internet" is that one server.
  project.write(
    'config.capnp',
    `using Workerd = import "/workerd/workerd.capnp";
    const config :Workerd.Config = (services = [
      (name = "internet", external = (address = "${new URL(origin).host}", http = ())),
      (name = "main", worker = (
        modules = [(name = "worker.js", esModule = embed "worker.js"), (name = "bundle.js", esModule = embed "bundle.js")],
        compatibilityDate = "2026-01-01",
      )),
    ]);`,
  );
  const workerd = installed('@cloudflare/workerd-linux-64/bin/workerd');
  expect(JSON.parse(await run(project.folder, workerd, 'test', 'config.capnp'))).toEqual(PASSED);
});

test('Chromium, with a relative baseUrl', async () => {
  const browser = await chromium.launch({
    executablePath: process.env.CHROMIUM_PATH ?? '/usr/bin/chromium',
    args: ['--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'],
  });
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  await page.goto(await serve());
  expect(await page.evaluate("import('/bundle.js').then(({ smoke }) => smoke('api'))")).toEqual(PASSED);
});
