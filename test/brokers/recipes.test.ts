// Runs the text of the recipes that need a broker: as it stands, without its remedy, and on other messages.
import { Kafka, logLevel } from 'kafkajs';
import { beforeAll, describe, expect, test, vi } from 'vitest';
import { edited, recipe, recipes, useRunner } from '../support/recipes.js';
import { needsBroker, shownOutput } from '../support/snippets.js';
import { useBroker } from './broker.js';
import { useKafka } from './kafka.js';

const jobs = recipe('bullmq');
const messages = recipe('ClientKafka');

test('no other recipe needs a broker', () => {
  expect(recipes.filter(needsBroker).map(({ code }) => code)).toEqual([jobs, messages]);
});

describe('BullMQ', () => {
  const redis = useBroker('redis-server');
  const run = useRunner(12, () => ({ REDIS_PORT: redis.port() }));

  test('the recipe prints what it shows', async () => {
    expect(await run(jobs)).toEqual(shownOutput(jobs));
  });

  test.each([
    ['a bigint in the data', 'toJson(new Counter())', 'new Counter()', /serialize a BigInt/],
    ['a bigint in the return value', 'toJson(counter)', 'counter', /serialize a BigInt/],
    ['data that does not fit', 'toJson(new Counter())', '{ value: true }', /Error: value: expected/],
  ])('%s fails', async (name, from, to, message) => {
    const apart = edited(jobs, [from, to], [/'counters'/g, `'${name}'`]);
    await expect(run(apart)).rejects.toThrow(message);
  });
});

describe.each([11, 12] as const)('Kafka on Nest %i', (nest) => {
  const broker = useKafka();
  const address = () => `127.0.0.1:${broker.port()}`;
  const run = useRunner(nest, () => ({ KAFKA_BROKER: address() }));

  beforeAll(async () => {
    const admin = new Kafka({ brokers: [address()], logLevel: logLevel.NOTHING, retry: { retries: 10 } }).admin();
    const topics = ['readings', 'stock', 'text', 'stuck', 'kinds', 'plain'].flatMap((topic) => [
      topic,
      `${topic}.reply`,
    ]);
    await admin.createTopics({ topics: topics.map((topic) => ({ topic })), waitForLeaders: false });
    await vi.waitFor(() => admin.fetchTopicMetadata({ topics }), { timeout: 20_000 });
    await admin.disconnect();
  });

  /** Runs the recipe with other calls of its client, on a topic and in groups of its own. */
  function runCalls(topic: string, calls: string, ...edits: [string | RegExp, string][]) {
    const code = edited(
      messages,
      [/^await firstValueFrom[\s\S]*/m, `${calls}\nprocess.exit();`],
      ['client: {', `consumer: { groupId: '${topic}' }, client: {`],
      ...edits,
    );
    return run(code.replaceAll('readings', topic));
  }

  const emitRaw = (value: string) =>
    `await (await client.connect()).send({ topic: 'readings', messages: [{ key: 'raw', value: ${value} }] });`;

  test('the recipe prints what it shows', async () => {
    expect(await run(messages)).toEqual(shownOutput(messages));
  });

  test("Nest's own serializer cannot send the instance, and makes text of a Uint8Array", async () => {
    const calls = `
      await firstValueFrom(client.emit('readings', new Reading())).catch((error) => console.log(error.message));
      await firstValueFrom(client.send('readings', { key: '7', value: Uint8Array.of(1, 255, 128) }));`;
    expect(await runCalls('stock', calls, [/, serializer,.*/, ' };'], [', deserializer }', ' }'])).toEqual([
      nest === 11 ? 'null undefined [object Object]' : 'Do not know how to serialize a BigInt',
      '7 undefined 1,255,128',
    ]);
  });

  test('without keepBinary, a value cannot be read', async () => {
    const calls = `await firstValueFrom(client.send('readings', new Reading())).catch(() => {});`;
    const printed = await runCalls(
      'text',
      calls,
      ['keepBinary: true', 'keepBinary: false'],
      ['console.error(topic, error)', 'console.log(typeof value, error.name)'],
    );
    expect(printed).toEqual(['string NsonError']);
  });

  test('a deserializer that throws gets the same message again, and not the next', async () => {
    const calls = `${emitRaw("'junk'")} await firstValueFrom(client.send('readings', new Reading()));`;
    const rethrow = 'console.log(String(value)); if (++tries === 3) process.exit(); throw error';
    const printed = await runCalls(
      'stuck',
      calls,
      ['console.error(topic, error)', rethrow],
      ['class Reading ', 'let tries = 0; class Reading '],
    );
    expect(printed).toEqual(['junk', 'junk', 'junk']);
  });

  test('a plain result fails its request, or on the oldest Nest 11 ends the process', async () => {
    const calls = `await firstValueFrom(client.send('readings', new Reading())).catch((error) => console.log(error.message));`;
    const running = runCalls('plain', calls, ['return reading;', 'return { ok: true };']);
    if (nest === 11) await expect(running).rejects.toThrow('the type of a plain object is not known');
    else
      expect(await running).toEqual(['null undefined Reading { sensor: 9007199254740993n }', 'Internal server error']);
  });

  test('bad messages are skipped, and instances, tombstones and failures travel', async () => {
    const calls = `
      ${emitRaw("'junk'")}
      ${emitRaw('Buffer.alloc(0)')}
      const ask = (data) => firstValueFrom(client.send('readings', data));
      class Other { @NsonField(u64) other = 1n; }
      console.log(await ask(new Other()).catch(() => 'refused'));
      console.log(deserialize(Reading, await ask(Object.assign(new Reading(), { value: 1 }))));
      console.log(await ask({ key: 'gone', value: null }));
      console.log(await ask({ key: 'fail', value: null }).catch((error) => error.status));`;
    const printed = await runCalls(
      'kinds',
      calls,
      ['console.error(topic, error)', 'console.log(error.name)'],
      ['return reading;', "if (key === 'fail') throw new Error(); return reading;"],
    );
    expect(printed).toEqual([
      'NsonError',
      'NsonError',
      'NsonError',
      'refused',
      'null undefined Reading { sensor: 9007199254740993n }',
      'Reading { sensor: 9007199254740993n }',
      'gone undefined null',
      'null',
      'fail undefined null',
      'error',
    ]);
  });
});
