import {
  array,
  convert,
  fixed,
  i16,
  i64,
  map,
  NsonClass,
  NsonField,
  option,
  record,
  string,
  struct,
  timestamp,
  u8,
  u32,
  u64,
  uuid,
  variant,
} from 'nson';
import { createClient } from 'nson/fetch';
import { toJson } from 'nson/json';
import { ipAddr, unixTime } from 'nson/std';
import { expect, test } from 'vitest';

const read = (type, data, trustJson = false) =>
  createClient({ baseUrl: 'http://service.test', fetch: async () => Response.json(data), trustJson }).get('', type);

class Renamed {
  @NsonField(string, { name: 'nick_name', optional: true }) nickName?: string = 'Al';
}
class Swapped {
  @NsonField(u8, { name: 'b' }) a = 1;
  @NsonField(u8, { name: 'a' }) b = 2;
}
class Flat {
  @NsonField(Renamed, { flatten: true }) inner = new Renamed();
}
@NsonClass({ transparent: true })
class Wrapper {
  @NsonField(Renamed) inner = new Renamed();
}
const cents = convert(u32, { to: (euros: number) => euros * 100, from: (whole) => whole / 100 });
const Loose = struct({ n: option(u8) });

/** The last column says whether the JSON of `toJson` is beyond doubt. */
test.each([
  ['a renamed field', array(Renamed), [new Renamed()], true],
  ['a flattened field', Flat, new Flat(), true],
  ['a transparent class', Wrapper, new Wrapper(), true],
  ['an untagged enum', variant({ A: Loose }, { untagged: true }), { tag: 'A', value: { n: 1 } }, true],
  ['an adjacent tag', variant({ A: option(u8) }, { tag: 'tag', content: 'c' }), { tag: 'A', value: 1 }, true],
  ['swapped names', Swapped, new Swapped(), false],
  ['a conversion', struct({ price: cents }), { price: 5 }, false],
])('%s is never misread from the JSON of either writer', async (_, type, value, isPlain) => {
  const refusal = { code: 'TYPE_MISMATCH', message: expect.stringContaining('trustJson') };
  await expect(read(type, value)).rejects.toMatchObject(refusal);
  const data = toJson(value, { type });
  expect(await read(type, data, true)).toEqual(value);
  if (isPlain) expect(await read(type, data)).toEqual(value);
  else await expect(read(type, data)).rejects.toMatchObject(refusal);
});

test.each([[[]], [[['a', 1]]]])('a map of %j is read', async (entries) => {
  const type = map(string, u8);
  expect(await read(type, toJson(new Map(entries), { type }))).toEqual(new Map(entries));
});

test('a date that travels as digits is read', async () => {
  expect(await read(unixTime(i64, 'ns'), '5000000')).toEqual(new Date(5));
});

test('a doubt does not pass the data on to the next untagged variant', async () => {
  const type = variant({ A: Renamed, B: Loose }, { untagged: true });
  await expect(read(type, new Renamed())).rejects.toThrow('"nickName"');
});

test('data that has one meaning is read', async () => {
  const id = '67e55044-10b1-426f-9247-bb680e5fe0c8';
  const tagged = variant({ A: struct({ value: u8 }) }, { tag: 'type' });
  const type = struct({ id: uuid, ip: ipAddr, at: timestamp('ms'), n: u64, t: fixed(i16, 10), r: record(u8), tagged });
  const data = {
    id: id.toUpperCase(),
    ip: '0::1',
    at: new Date(5),
    n: '7',
    t: 1.5,
    r: {},
    tagged: { type: 'A', value: 1 },
  };
  expect(await read(type, data)).toEqual({ ...data, id, ip: '::1', n: 7n, tagged: { tag: 'A', value: { value: 1 } } });
});
