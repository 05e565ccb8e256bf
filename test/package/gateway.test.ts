// Runs examples/nest-gateway by its command, against the built package.
import { once } from 'node:events';
import { array, deserialize, dynamic, serialize, toPlain } from 'nson';
import { expect, onTestFinished, test } from 'vitest';
import { WebSocket } from 'ws';
import { readingBytes, until, useGateway } from '../support/gateway.js';

const gateway = useGateway();
const list = (accept = '*/*') => fetch(`${gateway.url}/readings`, { headers: { accept } });
const readingsOf = async (name: string) => (await (await list()).json()).filter(({ device }) => device === name);

async function watch() {
  const socket = new WebSocket(`${gateway.url.replace('http', 'ws')}/live`);
  onTestFinished(() => socket.close());
  const frames = [];
  socket.on('message', (bytes: Buffer, isBinary) =>
    frames.push({ ...(toPlain(deserialize(dynamic, bytes)) as object), bytes, isBinary }),
  );
  await once(socket, 'message');
  return frames;
}

test('the simulated sensors report, and the impossible reading of one is logged and dropped', async () => {
  await until(() => expect(gateway.output).toMatch(/Dropped a message: .*humidity/));
  const readings = await (await list()).json();
  expect(new Set(readings.map(({ device }) => device))).toEqual(new Set(['Attic', 'Cellar', 'Greenhouse', 'Kitchen']));
  expect(readings.filter(({ humidity }) => humidity > 100)).toEqual([]);
});

test('a published reading is served as JSON, and as the very bytes that came in', async () => {
  const bytes = readingBytes('Porch');
  await gateway.publish(bytes);
  await until(async () => expect(await readingsOf('Porch')).toMatchObject([{ celsius: 21.5, humidity: 45.5 }]));

  const response = await list('application/x-nson');
  expect(response.headers.get('content-type')).toBe('application/x-nson');
  const items = deserialize(array(dynamic), await response.arrayBuffer());
  expect(items.map((item) => serialize(item, { type: dynamic }))).toContainEqual(bytes);
});

test('the WebSocket sends the history and then each reading, in binary frames', async () => {
  await gateway.publish(readingBytes('Before'));
  await until(async () => expect(await readingsOf('Before')).toHaveLength(1));
  const frames = await watch();
  expect(frames[0].event).toBe('history');
  expect(frames[0].data).toContainEqual(expect.objectContaining({ device: 'Before' }));

  const bytes = readingBytes('After');
  await gateway.publish(bytes);
  await until(() => expect(frames.find((frame) => frame.bytes.includes(bytes))?.event).toBe('reading'));
  expect(frames.filter(({ isBinary }) => !isBinary)).toEqual([]);
});

test.each([
  ['VALIDATION_FAILED', /celsius/, readingBytes('Bad', { centiCelsius: 9000 })],
  ['TRUNCATED', /\w/, readingBytes('Bad').subarray(0, 30)],
])('a bad message is reported and dropped, and the next is taken: %s', async (code, reason, bytes) => {
  const frames = await watch();
  await gateway.publish(bytes);
  await gateway.publish(readingBytes(code));
  const rejection = expect.objectContaining({ code, reason: expect.stringMatching(reason) });
  await until(() => expect(frames).toContainEqual(expect.objectContaining({ event: 'rejection', data: rejection })));
  await until(async () => expect(await readingsOf(code)).toHaveLength(1));
  expect(await readingsOf('Bad')).toEqual([]);
});
