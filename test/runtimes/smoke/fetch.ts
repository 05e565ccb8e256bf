// Calls the server in ../fetch.test.ts through the runtime's own `fetch`.
import { string, struct, u64 } from 'nson';
import { createClient } from 'nson/fetch';
import { standardSchema } from 'nson/standard-schema';
import { expect, runTests, test } from './harness.js';

const Count = struct({ count: u64 });
const value = { count: 2n ** 60n };
const refusal = (call) => call.then(() => ({})).catch((error) => error);

export function smoke(baseUrl: string) {
  const client = createClient({ baseUrl, headers: { 'x-key': 'secret' } });

  test('NSON', async () => expect(await client.post('echo', value, Count, { bodyType: Count })).toEqual(value));
  test('JSON', async () => expect(await client.get('json', Count)).toEqual(value));
  test('a given fetch', async () => expect(await createClient({ baseUrl, fetch }).get('json', Count)).toEqual(value));
  test('204', async () => expect(await client.delete('empty', Count)).toBe(undefined));
  test('HEAD', async () => expect((await client.head('json')).get('content-type')).toBe('application/json'));
  test('a page', async () => expect(await refusal(client.get('proxy'))).toMatchObject({ status: 502, body: '<p>' }));
  test('text', async () =>
    expect(await client.get(['url', 'a/b?'], string, { query: { q: '&' } })).toBe('/api/url/a%2Fb%3F?q=%26'));
  test('a redirect', async () => {
    expect(await client.get('moved', Count)).toEqual(value);
    expect((await refusal(client.get('away', Count))).message).toMatch('a redirect');
  });
  test.each(['gzip', 'endless'])('maxBytes with %s', async (path) =>
    expect((await refusal(client.get(path, string, { maxBytes: 50_000 }))).code).toBe('LIMIT_EXCEEDED'),
  );
  test('a signal', async () =>
    expect((await refusal(client.get('stall', Count, { signal: AbortSignal.timeout(200) }))).name).toBe(
      'TimeoutError',
    ));
  test('a schema', () => expect(standardSchema(u64)['~standard'].validate('7')).toEqual({ value: 7n }));
  return runTests();
}
