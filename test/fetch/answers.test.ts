import { once } from 'node:events';
import { inspect } from 'node:util';
import { gzipSync } from 'node:zlib';
import { array, m, option, serialize, string, struct, u8, unit } from 'nson';
import { createClient, NsonHttpError } from 'nson/fetch';
import { describe, expect, test } from 'vitest';
import { serveOnLoopback } from '../support/loopback.js';

const NSON = 'application/x-nson';
const JSON_TYPE = 'application/json; charset=utf-8';
const Lamp = struct({ level: u8 });

async function answering(status, type, body, options = {}, headers = {}) {
  const baseUrl = await serveOnLoopback((_, response) =>
    response.writeHead(status, { ...(type && { 'content-type': type }), ...headers }).end(body),
  );
  return createClient({ baseUrl, ...options });
}

/** A server whose body never ends. `closed` settles when the client has hung up. */
async function endless(status, type, chunk = Buffer.alloc(65_536, 'a')) {
  const server = { closed: undefined, baseUrl: '' };
  server.baseUrl = await serveOnLoopback((_, response) => {
    server.closed = once(response, 'close');
    response.writeHead(status, { 'content-type': type });
    response.on('drain', () => response.write(chunk)).write(chunk);
  });
  return server;
}

test.each([
  [NSON, serialize({ level: 3 }, { type: Lamp })],
  [JSON_TYPE, '{"level":3}'],
  ['Application/Vnd.Lamp+JSON', '\ufeff{"level":3}'],
])('reads %s', async (type, body) => {
  const client = await answering(200, type, body);
  expect(await client.get('', Lamp)).toEqual({ level: 3 });
  expect(await client.get('')).toBeUndefined();
  expect((await client.head('')).get('content-type')).toBe(type);
});

test.each([
  [JSON_TYPE, '{"level":300}', 'INVALID_VALUE'],
  [JSON_TYPE, '{"level":\x1b[2J', 'MALFORMED'],
  [JSON_TYPE, Buffer.from('"\xff"', 'latin1'), 'MALFORMED'],
  [NSON, serialize(m({})), 'MISSING_FIELD'],
])('%s that is %o gives %s', async (type, body, code) => {
  const error = await (await answering(200, type, body)).get('', Lamp).catch((thrown) => thrown);
  expect(error).toMatchObject({ name: 'NsonError', code });
  expect(inspect(error)).not.toContain('\x1b');
});

test.each([200, 201, 204])('an empty %i is null where the type has it, else undefined or refused', async (status) => {
  const client = await answering(status);
  const results = [client.delete(''), client.get('', Lamp), client.get('', option(Lamp)), client.get('', unit)];
  expect(await Promise.all(results)).toEqual([undefined, undefined, null, null]);
  const strict = await answering(status, undefined, undefined, { allowEmpty: false });
  await expect(strict.get('', Lamp)).rejects.toMatchObject({ name: 'NsonHttpError', status });
  expect([await strict.get('', option(Lamp)), await strict.delete('')]).toEqual([null, undefined]);
});

describe('an error', () => {
  const page = '<!doctype html><title>Sign in</title><form></form>';

  test.each([
    [400, JSON_TYPE, '{"message":["a","b"]}', { message: ['a', 'b'] }, 'GET /x gave status 400: "a; b"'],
    [409, NSON, serialize(m({ message: 'taken' })), { message: 'taken' }, 'GET /x gave status 409: "taken"'],
    [500, JSON_TYPE, '{oops', '{oops', 'GET /x gave status 500: "{oops"'],
    [500, JSON_TYPE, 'null', null, 'GET /x gave status 500'],
    [502, 'text/html', page, page, 'GET /x gave status 502: "Sign in"'],
    [404, undefined, undefined, undefined, 'GET /x gave status 404'],
    [304, undefined, undefined, undefined, 'GET /x gave status 304'],
    [200, 'text/html', page, page, 'GET /x gave status 200 with "text/html" instead of NSON or JSON: "Sign in"'],
  ])('for %i with %s has the status and the body', async (status, type, sent, body, message) => {
    const client = await answering(status, type, sent, {}, { 'retry-after': '7' });
    for (const call of [() => client.get('x?token=1', Lamp), () => client.get('x')]) {
      const error = await call().catch((thrown) => thrown);
      expect(error).toBeInstanceOf(NsonHttpError);
      expect([error.status, error.body, error.message]).toEqual([status, body, message]);
      expect(error.headers.get('retry-after')).toBe('7');
    }
  });

  test("shows the server's text short and escaped", async () => {
    const client = await answering(500, 'text/plain', '\x1b[2J\r\n\u202e\x9b'.repeat(1000));
    const { message } = await client.get('').catch((thrown) => thrown);
    expect(message).toMatch(/^GET \/ gave status 500: "\\u001b[ -~…]{1,1000}$/);
  });

  test('keeps the status when its body has no end, or breaks off', async () => {
    const server = await endless(503, JSON_TYPE);
    const error = await createClient({ baseUrl: server.baseUrl })
      .get('')
      .catch((thrown) => thrown);
    expect([error.status, error.body.length]).toEqual([503, 2 ** 20]);
    await server.closed;
    const baseUrl = await serveOnLoopback((_, response) =>
      response.writeHead(502).write('a', () => response.destroy()),
    );
    await expect(createClient({ baseUrl }).get('')).rejects.toMatchObject({ status: 502 });
  });
});

describe('limits', () => {
  const tooLarge = { name: 'NsonError', code: 'LIMIT_EXCEEDED' };

  test('maxBytes is exact, and a call may replace it', async () => {
    const client = await answering(200, JSON_TYPE, '"abc"', { maxBytes: 4 });
    await expect(client.get('', string)).rejects.toMatchObject(tooLarge);
    await expect(client.get('', string, { maxBytes: 0 })).rejects.toMatchObject(tooLarge);
    for (const maxBytes of [5, Number.POSITIVE_INFINITY])
      expect(await client.get('', string, { maxBytes })).toBe('abc');
    const dense = await answering(200, JSON_TYPE, '{"level":1,"x":[1,2,3,4]}', { maxBytes: 25 });
    expect(await dense.get('', Lamp)).toEqual({ level: 1 });
  });

  test('maxBytes cancels a body without a length', async () => {
    const server = await endless(200, NSON);
    await expect(createClient({ baseUrl: server.baseUrl }).get('', Lamp, { maxBytes: 200_000 })).rejects.toMatchObject(
      tooLarge,
    );
    await server.closed;
  });

  test('maxBytes counts what a compressed body becomes', async () => {
    const body = gzipSync(JSON.stringify('a'.repeat(1_000_000)));
    const client = await answering(
      200,
      JSON_TYPE,
      body,
      {},
      { 'content-encoding': 'gzip', 'content-length': body.length },
    );
    await expect(client.get('', string, { maxBytes: 10 * body.length })).rejects.toMatchObject(tooLarge);
    expect(await client.get('', string)).toHaveLength(1_000_000);
  });

  test.each(['0', '2', '999999999999'])('maxBytes does not go by a Content-Length of %s', async (length) => {
    const headers = { 'content-type': JSON_TYPE, 'content-length': length };
    const client = createClient({
      baseUrl: 'http://service.test',
      fetch: async () => new Response('"abc"', { headers }),
    });
    await expect(client.get('', string, { maxBytes: 4 })).rejects.toMatchObject(tooLarge);
    expect(await client.get('', string)).toBe('abc');
  });

  const lamps = Array.from({ length: 1000 }, () => ({ level: 1 }));
  test.each([
    [NSON, serialize(lamps, { type: array(Lamp) })],
    [JSON_TYPE, JSON.stringify(lamps)],
  ])('maxMemory holds for %s', async (type, body) => {
    const client = await answering(200, type, body, { maxMemory: 1000 });
    for (const trustJson of [false, true]) {
      await expect(client.get('', array(Lamp), { trustJson })).rejects.toMatchObject(tooLarge);
    }
    expect(await client.get('', array(Lamp), { maxMemory: 1e6 })).toEqual(lamps);
  });

  test.each([undefined, 200, 500])('a signal ends a call that stalls after the status %s', async (status) => {
    const baseUrl = await serveOnLoopback((_, response) => status && response.writeHead(status).write('a'));
    const call = createClient({ baseUrl }).get('', Lamp, { signal: AbortSignal.timeout(200) });
    await expect(call).rejects.toMatchObject({ name: 'TimeoutError' });
  });
});
