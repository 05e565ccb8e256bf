import { fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { NatsContext } from '@nestjs/microservices';
import { build } from 'esbuild';
import { NsonNatsClient, NsonNatsServer } from 'nson/nest/nats';
import { lastValueFrom } from 'rxjs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { entries } from '../../entries.js';
import { sample } from '../nest/support/messages.js';
import { testTransport } from '../nest/support/transport-suite.js';
import { useBroker } from './broker.js';
import { testRestart } from './restart.js';

const broker = useBroker('nats-server');
const at = (port: number) => ({ url: `nats://127.0.0.1:${port}` });
const transport = { Server: NsonNatsServer, Client: NsonNatsClient, Context: NatsContext, at };

testTransport({ ...transport, brokerPort: broker.port });
testRestart(transport, broker);

/** Builds the worker into the node_modules that holds the Nest under test. */
async function buildWorker() {
  const folder = mkdtempSync(
    resolve(process.env.NEST_MAJOR === '11' ? 'test/nest/nest11' : '.', 'node_modules/.worker-'),
  );
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const outfile = join(folder, 'worker.mjs');
  const alias = Object.fromEntries(
    Object.entries(entries).map(([name, source]) => [name === 'index' ? 'nson' : `nson/${name}`, resolve(source)]),
  );
  const tsconfigRaw = { compilerOptions: { experimentalDecorators: true } };
  const entryPoints = ['test/brokers/worker.ts'];
  await build({
    entryPoints,
    outfile,
    alias,
    tsconfigRaw,
    bundle: true,
    packages: 'external',
    platform: 'node',
    format: 'esm',
  });
  return outfile;
}

test('two worker processes in one queue group handle 10,000 events, each once', async () => {
  const all = Array.from({ length: 10_000 }, (_, count) => count);
  const script = await buildWorker();
  const workers = [0, 1].map(() => fork(script, [at(broker.port()).url], { execArgv: [] }));
  onTestFinished(() => {
    for (const worker of workers) worker.kill();
  });
  await Promise.all(workers.map((worker) => once(worker, 'message')));
  const handled = workers.map(() => []);
  const closed = workers.map(
    (worker, index) =>
      new Promise((done) =>
        worker.on('message', (said) => (said === 'closed' ? done(said) : handled[index].push(said))),
      ),
  );

  const client = new NsonNatsClient(at(broker.port()));
  await Promise.all(all.map((count) => lastValueFrom(client.emit('jobs.new', sample({ count: BigInt(count) })))));
  await client.close();
  await vi.waitFor(() => expect(handled.flat().length).toBeGreaterThanOrEqual(all.length), { timeout: 60_000 });
  for (const worker of workers) worker.send('close');
  await Promise.all(closed);

  expect(handled.flat().sort((a, b) => a - b)).toEqual(all);
  for (const share of handled) expect(share.length).toBeGreaterThan(1000);
});
