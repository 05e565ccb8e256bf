import fc from 'fast-check';
import * as n from 'nson';
import * as std from 'nson/std';
import type { TestFormat } from '../test/support/formats.js';
import { layoutsWithValues } from '../test/support/random-layouts.js';
import { attempt } from './oracle.js';

/** A type with one of its values. */
export interface Sample {
  text: string;
  type: Parameters<typeof n.codec>[0];
  value: unknown;
}

class Tree {
  name = 'leaf';
  next: Tree | null = null;
  children: Tree[] = [];
}
n.NsonField(n.string)(Tree.prototype, 'name');
n.NsonField(n.option(() => Tree))(Tree.prototype, 'next');
n.NsonField(n.array(() => Tree))(Tree.prototype, 'children');
const tree = Object.assign(new Tree(), { name: 'root', next: new Tree(), children: [new Tree(), new Tree()] });

const payloads = { Stop: null, Point: n.struct({ x: n.i16 }), Note: n.struct({ text: n.string, x: n.option(n.u8) }) };
const point = { tag: 'Point', value: { x: -3 } };
const note = { tag: 'Note', value: { text: 'é', x: null } };

/** An enum that holds itself. */
function chain(tagging?: n.EnumOptions): Sample {
  class Link {}
  const type = n.variant({ ...payloads, Link }, tagging);
  n.NsonField(n.array(type))(Link.prototype, 'to');
  const link = (...to: unknown[]) => ({ tag: 'Link', value: Object.assign(new Link(), { to }) });
  return { text: `chain ${JSON.stringify(tagging)}`, type, value: link(point, link(note, { tag: 'Stop' })) };
}

class Open {
  id = 7;
  inner = { level: 1, tags: ['a'] };
  rest = { more: 'x', other: 'y' };
}
n.NsonField(n.u32, { aliases: ['key'] })(Open.prototype, 'id');
n.NsonField(n.struct({ level: n.u8, tags: n.array(n.string) }), { flatten: true })(Open.prototype, 'inner');
n.NsonField(n.record(n.string), { flatten: true })(Open.prototype, 'rest');

/** A class that flattens an enum which can hold it again, and a record if the enum keeps its keys from that. */
function flattening(tagging?: n.EnumOptions): Sample {
  class Holder {
    id = 7;
    body: unknown = note;
    rest = { more: 'x' };
  }
  const type = n.variant(
    { Point: payloads.Point, Note: payloads.Note, Nest: n.struct({ next: () => Holder }) },
    tagging,
  );
  n.NsonField(n.u8)(Holder.prototype, 'id');
  n.NsonField(type, { flatten: true })(Holder.prototype, 'body');
  if (!tagging || tagging.content) n.NsonField(n.record(n.string), { flatten: true })(Holder.prototype, 'rest');
  const value = Object.assign(new Holder(), { body: { tag: 'Nest', value: { next: new Holder() } } });
  return { text: `flattening ${JSON.stringify(tagging)}`, type: Holder, value };
}

const Evolved = n.variant(payloads, { aliases: { Point: ['Dot'] }, other: 'Stop', indexes: { Note: 3 } });

const words = [
  '',
  'a',
  'twelve bytes',
  'thirteen byte',
  'é€😀',
  '\ufeffmark',
  'a "quoted\\" word',
  'x'.repeat(260),
  'end',
];
const row = { id: 300, name: 'row', at: { x: 1.5, y: -2 }, pair: [true, 'b'], few: [1, 70_000], note: 'né' };
const Row = n.struct({
  id: n.u32,
  name: n.bounded(n.string, 20),
  at: n.struct({ x: n.f32, y: n.f64 }),
  pair: n.tuple(n.bool, n.string),
  few: n.array(n.i32, { max: 4 }),
  note: n.option(n.string),
});

/** Where strings and bytes travel alike, this type is checked against `TextDecoder`. */
export const Texts = n.array(n.string);

export const document = n.m({
  small: [n.u8(1), n.i8(-1), n.u16(2), n.i16(-2), n.u32(3), -3, n.u64(4n), -4n, n.f32(0.5), 0.1],
  odd: [Number.NaN, n.f32(Number.NEGATIVE_INFINITY), -0, null, true, 'é\n"😀'],
  inner: { bytes: Uint8Array.of(1, 92, 34), at: new n.TimeStamp(5n), id: n.Id.fromHex('0123456789abcdef01234567') },
  rows: [{ a: 1 }, { a: 2 }, [], {}],
});

const sample = (text: string, type: Sample['type'], value: unknown): Sample => ({ text, type, value });

export const dynamicSamples = [
  sample('dynamic', n.dynamic, document),
  sample('dynamic', n.dynamic, n.a([1, 2, 3])),
  sample('dynamic', n.dynamic, 'text'),
  sample('dynamic fields', n.struct({ a: n.dynamic, b: n.array(n.dynamic) }), { a: n.m({ k: 1 }), b: [true, 'x'] }),
  sample('dynamic record', n.record(n.option(n.dynamic)), { a: n.a([[n.u8(1)]]), b: null }),
];

const chosen = [
  sample('texts', Texts, words),
  sample('long texts', Texts, ['a'.repeat(2100), 'é', 'b'.repeat(2100), 'c']),
  sample('tree', Tree, tree),
  sample('row', Row, row),
  sample('rows', n.array(Row), [row, { ...row, few: [], note: null }, row]),
  sample('flatten', Open, new Open()),
  sample('grid', n.array(n.array(n.array(n.u16, { length: 2 }))), [[[1, 300]], [], [[65_535, 0]]]),
  sample('varints', n.array(n.tuple(n.u16, n.i32, n.u64, n.i64, n.usize)), [[251, -70_000, 1n << 40n, -1n, 250]]),
  sample('wide', n.struct({ a: n.u128, b: n.i128 }), { a: 1n << 100n, b: -5n }),
  sample('empty items', n.array(n.array(n.unit)), [[null, null], []]),
  sample('maps', n.map(n.string, n.record(n.set(n.u8))), new Map([['k', { a: new Set([1, 2]) }]])),
  sample('floats', n.struct({ a: n.array(n.f32), b: n.array(n.f64) }), { a: Array(20).fill(0.5), b: [1, 2, 3] }),
  sample('times', n.tuple(n.isoDate, n.timestamp('s'), n.duration), [new Date(1), new Date(0), { secs: 1n, nanos: 2 }]),
  ...[Uint8Array, Int16Array, Float32Array, Float64Array].map((Class) =>
    sample(Class.name, n.struct({ data: n.typedArray(Class) }), { data: Class.of(1, 92, 34) }),
  ),
  ...[undefined, { tag: 't' }, { tag: 't', content: 'c' }, { untagged: true }].map(chain),
  dynamicSamples[3],
  sample(
    'twins',
    n.struct({
      hash: n.typedArray(Uint8Array, { length: 4 }),
      pair: n.typedArray(Int32Array, { length: 2 }),
      kind: n.reprEnum(n.i64, { Low: -1, High: 300 }),
      either: n.byFormat({ readable: n.u32, compact: n.u8 }),
      sorted: n.set(n.i16, { sorted: true }),
    }),
    { hash: Uint8Array.of(1, 92, 34, 0), pair: Int32Array.of(-1, 300), kind: 300, either: 7, sorted: new Set([-1, 4]) },
  ),
  sample(
    'counts',
    n.tuple(n.array(n.varint(n.u64), { count: n.varint(n.u16) }), n.typedArray(Uint16Array, { count: n.u32 })),
    [[1n, 1n << 63n], Uint16Array.of(1, 300)],
  ),
  ...[undefined, { tag: 't' }, { tag: 't', content: 'c' }, { untagged: true }].map(flattening),
  sample('other', n.array(Evolved), [point, { tag: 'Stop' }, note]),
  sample(
    'addresses',
    n.map(std.ipAddr, n.array(std.socketAddr)),
    new Map([['::ffff:1.2.3.4', ['1.2.3.4:80', '[1::2]:3']]]),
  ),
  sample('checked text', n.tuple(std.dateTimeText, std.naiveTime, std.decimal), [
    '2024-02-29T23:59:60.5+05:30',
    '03:04:05',
    '-12.340',
  ]),
  sample('std numbers', n.tuple(std.unixTime(n.i64, 'us'), std.nonZero(n.i16), std.systemTime), [
    new Date(-1),
    -1,
    new Date(1000),
  ]),
  sample('std enums', std.result(std.range(std.bound(std.osString)), std.exactSystemTime), {
    tag: 'Ok',
    value: { start: { tag: 'Unbounded' }, end: { tag: 'Included', value: 'aé' } },
  }),
];

/** Those of `samples` that the format can carry. */
export function carried(format: TestFormat, samples: Sample[]): Sample[] {
  return samples.filter(({ type, value }) => !attempt(() => format.encode(type, value, { jit: false })).error);
}

const RANDOM_LAYOUTS = 40;

/** The chosen layouts and some random ones, which only `NSON_SEED` changes, so that a saved input keeps its meaning. */
export function samplesFor(format: TestFormat): Sample[] {
  const drawn = fc.sample(layoutsWithValues(format), {
    seed: Number(process.env.NSON_SEED ?? 1),
    numRuns: RANDOM_LAYOUTS,
  });
  return [...carried(format, chosen), ...drawn.map(({ layout, value }) => sample(layout.text, layout.type, value))];
}
