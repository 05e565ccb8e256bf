import { buffer } from 'node:stream/consumers';
import { array, deserialize, m, NsonField, serialize, struct, u8 } from 'nson';
import { createClient } from 'nson/fetch';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { serveOnLoopback } from '../support/loopback.js';

/** A client whose calls go nowhere, and are listed. */
function recording(options = {}) {
  const sent = [];
  const fetch = async (url, init) => {
    sent.push({ url, ...init });
    return new Response(null, { status: 204 });
  };
  return { sent, client: createClient({ baseUrl: 'http://service.test/api', fetch, ...options }) };
}

describe('the URL', () => {
  test.each([
    ['', '/api'],
    ['/', '/api/'],
    ['users', '/api/users'],
    ['/users/7?a=../b', '/api/users/7?a=../b'],
    ['items:batch', '/api/items:batch'],
    ['@other.test', '/api/@other.test'],
    ['.well-known/a..b/...', '/api/.well-known/a..b/...'],
    [['users', 'a/b?c#d\\e %2e\n', 7, 8n], '/api/users/a%2Fb%3Fc%23d%5Ce%20%252e%0A/7/8'],
    [['//other.test', '\ud800'], '/api/%2F%2Fother.test/%EF%BF%BD'],
  ])('for the path %o is %s', async (path, expected) => {
    const { client, sent } = recording();
    await client.get(path);
    expect(sent[0].url).toBe(`http://service.test${expected}`);
  });

  const outside = ['//other.test', ' //other.test', 'https://other.test/', '\\\\other.test', '/\\other.test', 'a#b'];
  const climbing = ['..', '../a', 'a/../..', '%2e%2E/a', '.%2e', 'a\\..\\..', '.\t.', '..%2fa', '..;/a', '.. ', '..?a'];
  const segments = ['..', '.', '../a', '..\\a', '', undefined, null, {}, Number.NaN].map((text) => ['users', text]);
  test.each([...outside, ...climbing, ...segments, undefined].map((path) => [path]))('refuses %o', async (path) => {
    const { client, sent } = recording();
    await expect(client.delete(path)).rejects.toMatchObject({ name: 'NsonError', code: 'INVALID_VALUE' });
    expect(sent).toEqual([]);
  });

  test('joins the queries of the base, the path and the call', async () => {
    const { client, sent } = recording({ baseUrl: new URL('http://service.test/api/?key=1') });
    await client.get('a?b=2', { query: { 'q&': 'x&y=#', n: [1, 2n], at: new Date(0), no: undefined, nil: null } });
    await client.get('a', { query: new URLSearchParams('c=3&c=4') });
    expect(sent.map(({ url }) => url)).toEqual([
      'http://service.test/api/a?key=1&b=2&q%26=x%26y%3D%23&n=1&n=2&at=1970-01-01T00%3A00%3A00.000Z',
      'http://service.test/api/a?key=1&c=3&c=4',
    ]);
    await expect(client.get('a', { query: { filter: {} } })).rejects.toThrow('in the query');
  });

  test('needs a page for a relative base', async () => {
    await expect(recording({ baseUrl: '/api' }).client.get('a')).rejects.toThrow('outside a page');
  });
});

describe('headers', () => {
  test("of a call replace the client's, in every form", async () => {
    const { client, sent } = recording({ headers: new Headers({ 'X-A': '1', 'X-B': '2' }) });
    await client.get('', { headers: [['x-b', '3']] });
    await client.get('', { headers: { accept: 'application/json', 'x-c': undefined } });
    expect(sent.map(({ headers }) => Object.fromEntries(headers))).toEqual([
      { accept: 'application/x-nson, application/json;q=0.9', 'x-a': '1', 'x-b': '3' },
      { accept: 'application/json', 'x-a': '1', 'x-b': '2' },
    ]);
  });

  test.each(['secret\r\nx-admin: 1', 'secret\n', '\rsecret', 'secret\0', 'secret€'])('refuse %j', async (value) => {
    const { client, sent } = recording();
    const error = await client.get('', { headers: { 'x-key': value } }).catch((thrown) => thrown);
    expect(error.code).toBe('INVALID_VALUE');
    expect(error.message).not.toContain('secret');
    await expect(client.get('', { headers: { [value]: '1' } })).rejects.toMatchObject({ code: 'INVALID_VALUE' });
    expect(sent).toEqual([]);
  });

  test('go to another origin only when asked to', async () => {
    const keys = [];
    const other = await serveOnLoopback(({ headers }, response) => {
      keys.push(headers['x-key']);
      response.end();
    });
    const baseUrl = await serveOnLoopback((_, response) => response.writeHead(307, { location: other }).end());
    const client = createClient({ baseUrl, headers: { 'x-key': 'secret' } });
    await expect(client.get('')).rejects.toMatchObject({ status: 307, message: expect.stringContaining("'follow'") });
    await createClient({ baseUrl }).get('');
    await client.get('', { redirect: 'follow' });
    expect(keys).toEqual([undefined, 'secret']);
  });
});

describe('a redirect within the origin', () => {
  async function start() {
    const seen = [];
    const baseUrl = await serveOnLoopback(async (request, response) => {
      const { method, url, headers } = request;
      const { length } = await buffer(request);
      if (url === '/end') seen.push([method, headers['x-key'], headers['content-type'], length]);
      if (url === '/loop') response.writeHead(302, { location: 'loop' });
      else if (url !== '/end') response.writeHead(Number(url.slice(1)), { location: 'end' });
      response.end();
    });
    return { seen, baseUrl, client: createClient({ baseUrl, headers: { 'x-key': 'secret' } }) };
  }

  test.each([301, 302, 303, 307, 308])('with status %i is followed as fetch follows it', async (status) => {
    const { client, seen, baseUrl } = await start();
    const headers = { 'x-key': 'secret', 'content-type': 'application/x-nson' };
    for (const method of ['post', 'put']) {
      await client[method](`${status}`, 1, { bodyType: u8 });
      await fetch(`${baseUrl}/${status}`, { method, headers, body: '12' });
    }
    expect(seen).toHaveLength(4);
    expect([seen[0], seen[2]]).toEqual([seen[1], seen[3]]);
  });

  test('takes the body along without headers too', async () => {
    const { seen, baseUrl } = await start();
    await createClient({ baseUrl }).post('307', 1, { bodyType: u8 });
    expect(seen).toEqual([['POST', undefined, 'application/x-nson', 2]]);
  });

  test('is given up in a loop, and left alone when asked', async () => {
    const { client } = await start();
    await expect(client.get('loop')).rejects.toMatchObject({ status: 302 });
    await expect(client.get('307', { redirect: 'manual' })).rejects.toMatchObject({ status: 307 });
  });
});

describe('a body', () => {
  test('may be an array of instances, or an empty one', async () => {
    class Lamp {
      @NsonField(u8) level = 1;
    }
    const { client, sent } = recording();
    const bodies = [[new Lamp(), new Lamp()], []];
    for (const body of bodies) await client.post('', body);
    expect(sent.map(({ body }) => body)).toEqual(bodies.map((body) => serialize(body, { type: array(Lamp) })));
    await expect(client.post('', [new Lamp(), { level: 1 }])).rejects.toThrow('bodyType');
  });

  test.each(['post', 'put', 'patch'])('goes out as NSON with %s', async (method) => {
    const seen = [];
    const baseUrl = await serveOnLoopback(async (request, response) => {
      seen.push([request.method, request.headers['content-type'], new Uint8Array(await buffer(request))]);
      response.end();
    });
    const send = createClient({ baseUrl })[method];
    await send('', [1, 2], { bodyType: array(u8) });
    await send('', m({ on: true }));
    await send('');
    const name = method.toUpperCase();
    expect(seen).toEqual([
      [name, 'application/x-nson', serialize([1, 2], { type: array(u8) })],
      [name, 'application/x-nson', serialize(m({ on: true }))],
      [name, undefined, new Uint8Array()],
    ]);
    expect(deserialize(array(u8), seen[0][2])).toEqual([1, 2]);
  });

  test('is not sent when the call has a mistake', async () => {
    const { client, sent } = recording();
    await expect(client.post('', { a: 1 })).rejects.toThrow('bodyType');
    await expect(client.post('', 256, { bodyType: u8 })).rejects.toMatchObject({ code: 'INVALID_VALUE' });
    await expect(client.post('', null, struct({ a: 1 }))).rejects.toMatchObject({ code: 'INVALID_SCHEMA' });
    await expect(client.post('', null, { maxBytes: -1 })).rejects.toThrow('maxBytes');
    expect(sent).toEqual([]);
  });
});

test('the global fetch is looked up at each call, and keeps its this', async () => {
  const client = createClient({ baseUrl: 'http://127.0.0.1:0' });
  const spy = vi.spyOn(globalThis, 'fetch').mockResolvedValue(new Response());
  onTestFinished(() => spy.mockRestore());
  await client.get('', { credentials: 'include' });
  expect(spy.mock.contexts[0]).toBe(globalThis);
  expect(spy.mock.calls[0][1].credentials).toBe('include');
});
