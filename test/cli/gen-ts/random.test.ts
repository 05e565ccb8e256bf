import fc from 'fast-check';
import * as core from 'nson';
import * as std from 'nson/std';
import ts from 'typescript';
import { describe, expect, test } from 'vitest';
import { generateRust } from '../../../src/rust/generate.js';
import { asRustWrites } from '../../interop/gen-rust/as-rust-writes.js';
import { FORMATS } from '../../interop/gen-rust/exchange.js';
import { hex } from '../../support/bytes.js';
import { formats, type TestFormat } from '../../support/formats.js';
import { isCarried, layoutsWithValues } from '../../support/random-layouts.js';
import { generated } from './crate.js';

const seed = Number(process.env.NSON_SEED ?? 1);
const LAYOUTS = 60;
const MORE_VALUES = 5;

type Samples = Record<string, [core.TypeLike, unknown]>;

/** Types that the random layouts lack, and those for which gen-rust has a helper. */
const FURTHER: Samples = {
  'a long array': [core.array(core.u16, { length: 33 }), Array(33).fill(300)],
  'bytes with a length': [core.typedArray(Uint8Array, { length: 2 }), Uint8Array.of(1, 200)],
  'a sorted record': [core.record(core.u8, { sorted: true }), { 9: 1, 10: 2 }],
  'a sorted set': [core.set(core.i8, { sorted: true }), new Set([-1, 1])],
  reprEnum: [core.reprEnum(core.u16, { Low: 1, High: 300 }), 300],
  'a gap in the indexes': [core.enumeration(['A', 'B'], { indexes: { B: 3 } }), 'B'],
  'floats without digits': [core.tuple(core.f32, core.f64), [Number.NaN, Number.NEGATIVE_INFINITY]],
  ipAddr: [std.ipAddr, '::1'],
  socketAddr: [std.socketAddr, '192.0.2.1:80'],
  unixTime: [std.unixTime(core.i64, 'ms'), new Date(-1)],
  naiveDate: [std.naiveDate, '2024-02-29'],
  decimal: [std.decimal, '-1.50'],
  nonZero: [std.nonZero(core.u16), 300],
  result: [std.result(core.u8, core.string), { tag: 'Err', value: 'no' }],
  range: [std.range(core.i16), { start: -1, end: 300 }],
  bound: [core.array(std.bound(core.u8)), [{ tag: 'Unbounded' }, { tag: 'Excluded', value: 1 }]],
};
const KEYLESS: Samples = {
  varint: [core.varint(core.u32), 70_000],
  'an array with a count': [core.array(core.u16, { count: core.varint(core.u16) }), Array(130).fill(300)],
  'bytes with a count': [core.typedArray(Uint8Array, { count: core.u16 }), Uint8Array.of(1, 200)],
};
const ANY_KEY: Samples = { 'a map whose keys have no Hash': [core.map(core.f32, core.u8), new Map([[0.5, 1]])] };

const named = (name: string) => formats.find((format) => format.name.toLowerCase() === name) as TestFormat;

/** The exports of the module that gen-ts writes for a Rust file. */
function moduleOf(rust: string) {
  const { text = '', problems, warnings } = generated(rust);
  expect([...problems, ...warnings], rust).toEqual([]);
  const compilerOptions = { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.CommonJS };
  const exports = {};
  const run = new Function('exports', 'require', ts.transpile(text, compilerOptions));
  run(exports, (entry: string) => ({ nson: core, 'nson/std': std })[entry]);
  return exports as Record<string, core.TypeLike>;
}

describe.each(['nson', 'bincode', 'mbon', 'postcard'] as const)(`gen-rust, then gen-ts, seed ${seed}: %s`, (name) => {
  const format = named(name);
  // Varints hide the width of an integer, and full-width integers show it.
  const witnesses = format.keyed ? [format] : [format, named('bincode, big and fixed')];
  const drawn = fc.sample(layoutsWithValues(format), { seed, numRuns: LAYOUTS });

  function expectSameBytes(type: core.TypeLike, values: unknown[], text: string) {
    const root = core.struct({ held: type });
    const { Root } = moduleOf(generateRust({ Root: root }, FORMATS[name]));
    for (const held of values) {
      let merged = false;
      const inRust = asRustWrites(root, name, () => {
        merged = true;
      });
      const read = format.decode(Root, format.encode(inRust, { held }));
      for (const { encode } of witnesses) expect(hex(encode(Root, read)), text).toBe(hex(encode(inRust, { held })));
      // What `skipIf` leaves out comes back as the default.
      if (!merged) expect(format.decode(Root, format.encode(root, { held })), text).toEqual(read);
    }
  }

  test.each(drawn.map((one, index) => ({ ...one, index })))('layout $index keeps its bytes', ({ layout, value }) => {
    const more = fc.sample(layout.values, { seed, numRuns: MORE_VALUES });
    expectSameBytes(layout.type, [value, ...more.filter((other) => isCarried(format, layout, other))], layout.text);
  });

  test.each(Object.entries({ ...FURTHER, ...(format.keyed ? {} : KEYLESS), ...(format.anyMapKey ? ANY_KEY : {}) }))(
    '%s keeps its bytes, and its default',
    (text, [type, value]) => {
      class Holder {
        first = value;
        second = value;
      }
      core.NsonField(type)(Holder.prototype, 'first');
      core.NsonField(type, format.keyed ? { default: () => value, skipIf: () => true } : {})(
        Holder.prototype,
        'second',
      );
      expectSameBytes(Holder, [new Holder()], text);
    },
  );
});
