// Requests a second on a validated route that echoes its body: stock Nest with JSON, and the same app with NsonModule in each mode.
// It measures the built package: `npm run build`, then `npm run bench:nest`.
import assert from 'node:assert/strict';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { transformFileSync } from '@swc/core';
import autocannon from 'autocannon';
import { array, bool, codec, f64, string, struct, u8, u32 } from 'nson';

/** A server needs some thousand requests before its code is optimised, so the first rounds only warm it up. */
const ROUNDS = 5;
const SECONDS = 2;
const CONNECTIONS = 10;

const Reading = struct({ device: string, at: u32, celsius: f64, humidity: u8, charging: bool });
const reading = (index: number) => ({
  device: `sensor-${index}`,
  at: 1_790_000_000 + index,
  celsius: 15 + index / 8,
  humidity: index,
  charging: index % 3 === 0,
});

const routes = {
  batch: {
    type: struct({ readings: array(Reading) }),
    valid: { readings: Array.from({ length: 100 }, (_, index) => reading(index)) },
    invalid: { readings: [reading(101)] },
  },
  reading: { type: Reading, valid: reading(7), invalid: reading(101) },
};

/** Nest needs decorator metadata, which tsx does not emit. */
function compileApp(): string {
  const folder = new URL('dist/', import.meta.url);
  const { code } = transformFileSync(fileURLToPath(new URL('app.ts', import.meta.url)), {
    jsc: {
      target: 'es2022',
      parser: { syntax: 'typescript', decorators: true },
      transform: { legacyDecorator: true, decoratorMetadata: true },
    },
  });
  mkdirSync(folder, { recursive: true });
  writeFileSync(new URL('app.js', folder), code);
  return fileURLToPath(new URL('app.js', folder));
}

/** Checks that the route echoes and validates, and gives a function that measures it. */
async function prepare(origin: string, route: keyof typeof routes, mediaType: string) {
  const { type, valid, invalid } = routes[route];
  const encode = (value) =>
    Buffer.from(mediaType.endsWith('/json') ? JSON.stringify(value) : codec(type).encode(value));
  const url = `${origin}/${route}`;
  const request = { method: 'POST', headers: { 'content-type': mediaType, accept: mediaType }, body: encode(valid) };
  assert.deepEqual(Buffer.from(await (await fetch(url, request)).arrayBuffer()), request.body);
  assert.equal((await fetch(url, { ...request, body: encode(invalid) })).status, 400);
  return async () => {
    const result = await autocannon({ ...request, url, connections: CONNECTIONS, duration: SECONDS });
    assert.equal(result.non2xx + result.errors, 0);
    return result.requests.total / result.duration;
  };
}

const app = compileApp();
console.log(`Requests a second, best of ${ROUNDS} rounds of ${SECONDS} s, Node ${process.version}`);
for (const platform of ['express', 'fastify']) {
  const servers = ['stock', 'layout', 'additive'].map((setUp) => fork(app, [setUp, platform], { execArgv: [] }));
  const [[stock], [layout], [additive]] = await Promise.all(servers.map((server) => once(server, 'message')));
  for (const route of ['batch', 'reading'] as const) {
    const subjects = [
      await prepare(stock, route, 'application/json'),
      await prepare(layout, route, 'application/x-nson'),
      await prepare(layout, route, 'application/json'),
      await prepare(additive, route, 'application/x-nson'),
      await prepare(additive, route, 'application/json'),
    ];
    const best = subjects.map(() => 0);
    for (let round = 0; round < ROUNDS; round++) {
      for (const [index, measure] of subjects.entries()) best[index] = Math.max(best[index], await measure());
    }
    const [base, ...rates] = best.map(Math.round);
    const names = ['layout NSON', 'layout JSON', 'additive NSON', 'additive JSON'];
    const cells = rates.map((rate, index) => `${names[index]} ${rate} (${(rate / base).toFixed(1)}×)`);
    console.log(`${platform} ${route}: stock JSON ${base}, ${cells.join(', ')}`);
  }
  for (const server of servers) server.disconnect();
}
