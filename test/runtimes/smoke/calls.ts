import {
  array,
  asNumber,
  binary,
  bounded,
  deserialize,
  dynamic,
  fixed,
  Id,
  m,
  NsonField,
  option,
  record,
  Slot,
  serialize,
  string,
  timestamp,
  toPlain,
  u8,
  u64,
  u128,
  view,
} from 'nson';
import { fromExtendedJson, fromJson, toExtendedJson, toJson } from 'nson/json';
import { postcard } from 'nson/postcard';
import { standardSchema } from 'nson/standard-schema';
import { DecoderStream, decodeItems, decodeStream, EncoderStream, encodeStream } from 'nson/stream';
import { make, series } from '../../interop/twin.js';
import { failure } from '../../support/failure.js';
import { formats } from '../../support/formats.js';
import { describe, expect, test } from './harness.js';

class Reading {
  @NsonField(bounded(string, 64)) device!: string;
  @NsonField(u64) count!: bigint;
  @NsonField(timestamp('ms')) at!: Date;
  @NsonField(bounded(binary, 4)) raw!: Uint8Array;
  @NsonField(array(u8, { max: 4 })) levels!: number[];
}

class Link {
  @NsonField(option(() => Link)) next: Link | null = null;
}

const fields = { device: 'Küche', count: 2n ** 60n, at: new Date(1000), raw: Uint8Array.of(1, 2, 3), levels: [7, 8] };
const reading = make(Reading, fields);
const readings = series(20, (index) => make(Reading, { ...fields, device: '€'.repeat(index) }));

async function collect<T>(source: AsyncIterable<T>) {
  const items: T[] = [];
  for await (const item of source) items.push(item);
  return items;
}

const byteByByte = (chunks: Uint8Array[]) => chunks.flatMap((chunk) => Array.from(chunk, (b) => Uint8Array.of(b)));

describe.each(formats.map((format) => [format.name, format]))('%s', (_, { options, encode, decode }) => {
  test('a result owns its buffer', () => {
    const bytes = encode(Reading, reading);
    expect(bytes.buffer.byteLength).toBe(bytes.length);
    expect(decode(Reading, bytes.buffer)).toEqual(reading);
  });

  test('an error has its code and path', () => {
    const tooHigh = make(Reading, { ...fields, levels: [1, 256] });
    expect(failure(() => encode(Reading, tooHigh))).toMatchObject({ code: 'INVALID_VALUE', path: 'levels[1]' });
    const bytes = encode(Reading, reading);
    for (let end = 0; end < bytes.length; end++) {
      expect(failure(() => decode(Reading, bytes.subarray(0, end))).code).toBe('TRUNCATED');
    }
    const longer = Uint8Array.of(...bytes, 0);
    expect(failure(() => decode(Reading, longer))).toMatchObject({ code: 'TRAILING_BYTES', offset: bytes.length });
  });

  test("a cycle is an error, whatever the runtime's stack holds", () => {
    const link = new Link();
    link.next = link;
    for (const maxDepth of [undefined, 1e6]) {
      expect(failure(() => encode(Link, link, { maxDepth })).code).toBe('LIMIT_EXCEEDED');
    }
  });

  test('a Slot reuses its buffer', () => {
    const slot = new Slot(Reading, options);
    for (const value of readings) expect(slot.read(slot.write(value).length)).toEqual(value);
  });

  test('streams take any split', async () => {
    const chunks = await collect(encodeStream(Reading, readings, options));
    expect(await collect(decodeStream(Reading, byteByByte(chunks), options))).toEqual(readings);
    const list = encode(array(Reading), readings);
    expect(await collect(decodeItems(Reading, byteByByte([list]), options))).toEqual(readings);
  });

  test("web streams fit the runtime's pipes", async () => {
    const source = new ReadableStream({
      start(controller) {
        for (const value of readings) controller.enqueue(value);
        controller.close();
      },
    });
    const found = [];
    await source
      .pipeThrough(new EncoderStream(Reading, options))
      .pipeThrough(new DecoderStream(Reading, options))
      .pipeTo(new WritableStream({ write: (value) => void found.push(value) }));
    expect(found).toEqual(readings);
  });
});

test('a type keeps its bytes through the megabytes after which code is generated unasked', () => {
  const first = serialize(reading).join();
  let bytes: Uint8Array;
  for (let total = 0; total < 2 ** 21; total += bytes.length) bytes = serialize(reading);
  expect(bytes.join()).toBe(first);
  expect(deserialize(Reading, bytes)).toEqual(reading);
});

test('a view reads each field', () => {
  const lazy = view(Reading, serialize(reading));
  for (const [key, value] of Object.entries(fields)) expect(lazy[key]).toEqual(value);
});

test('dynamic values keep their widths', () => {
  const document = deserialize(dynamic, serialize(m({ code: 200, inner: { level: u8(3), tags: ['é'] } })));
  expect(document.getMap('inner').getU8('level')).toBe(3);
  expect(toPlain(document)).toEqual({ code: 200, inner: { level: 3, tags: ['é'] } });
  expect(serialize(fromExtendedJson(toExtendedJson(document)))).toEqual(serialize(document));
});

test('a class travels as JSON', () => {
  const json = { ...fields, count: '1152921504606846976', at: '1970-01-01T00:00:01.000Z', raw: 'AQID' };
  expect(toJson(reading)).toEqual(json);
  expect(fromJson(Reading, json)).toEqual(reading);
});

test('an integer beyond an i64 does not wrap around as a number', () => {
  for (const [type, huge] of [
    [u64, 2n ** 64n - 1n],
    [u128, 2n ** 127n - 1n],
  ] as const) {
    const options = { format: postcard };
    const bytes = serialize(huge, { ...options, type });
    for (const narrow of [asNumber(type), fixed(type, 10)]) {
      expect(failure(() => deserialize(narrow, bytes, options)).code).toBe('INVALID_VALUE');
      expect(deserialize(narrow, serialize(7, { ...options, type: narrow }), options)).toBe(7);
    }
  }
  expect(standardSchema(u64)['~standard'].validate(7)).toEqual({ value: 7n });
});

test('__proto__ is an ordinary key in JSON', () => {
  const [type, text] = [record(record(u8)), '{"__proto__":{"admin":1}}'];
  expect(JSON.stringify(toJson(fromJson(type, JSON.parse(text)), { type }))).toBe(text);
});

test('a class without decorators is not taken for a function that returns a type', () => {
  expect(failure(() => deserialize(class Plain {}, Uint8Array.of(0))).message).toMatch('is not a decorated class');
});

test('generated ids differ', () => {
  expect(new Set(series(100, () => Id.generate().toHex())).size).toBe(100);
});
