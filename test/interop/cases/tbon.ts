import {
  array,
  binary,
  bool,
  duration,
  type Infer,
  i64,
  i128,
  map,
  NsonField,
  option,
  set,
  string,
  struct,
  tuple,
  typedArray,
  u8,
  u16,
  u32,
  u64,
  u128,
  unit,
  uuid,
  variant,
} from 'nson';
import { make, refusedAs, type Twin, twin } from '../twin.js';

const ascii = (text: string) => Uint8Array.from(text, (letter) => letter.charCodeAt(0));
const entry = (key: unknown, value: number) => new Map([[key, value]]);

/** A typed array whose big-endian bytes put `=` and `\` at every place in an element. */
function escaped(Kind: Parameters<typeof typedArray>[0]) {
  const bytes = ascii('=\\\\="'.repeat(8));
  const size = new Kind(0).BYTES_PER_ELEMENT;
  for (let start = 0; start < bytes.length; start += size) bytes.subarray(start, start + size).reverse();
  return twin(typedArray(Kind), new (Kind as Uint8ArrayConstructor)(bytes.buffer));
}

class Probe {
  @NsonField(string) name!: string;
  @NsonField(typedArray(Int16Array)) samples!: Int16Array;
  @NsonField(option(string)) note!: string | null;
  @NsonField(variant({ Stop: null, Level: u8 })) last!: { tag: 'Stop' } | { tag: 'Level'; value: number };
}

const fade = struct({ to: u8, millis: u32 });
const target = struct({ to: u8 });
const words = typedArray(Uint16Array);

const wider = struct({
  list: array(array(u8)),
  map: map(u8, map(string, unit)),
  text: string,
  packed: tuple(typedArray(Int8Array), typedArray(Float64Array)),
  to: u8,
});

const leaf = variant({ End: null, Level: u8, List: array(u8), Wait: duration, Packed: words, Target: target });

export class Nest {
  @NsonField(option(() => Nest)) inner!: Nest | null;
  @NsonField(option(leaf)) leaf!: Infer<typeof leaf> | null;
}

export const tbonCases: Record<string, Twin> = {
  'TBON delimiters in a number': twin(array(u64), [new DataView(ascii(']}"=\\[{\x01').buffer).getBigUint64(0)]),
  'TBON 128 bits from 64': twin(tuple(u64, i64), [2n ** 64n - 1n, -(2n ** 63n)], { type: tuple(u128, i128) }),
  'TBON strings of delimiters': twin(array(string), ['"', '\\', '\\\\"', '""\\', '=[]{}', 'é"🦀\\']),
  'TBON long string with escapes': twin(string, 'température "🌡" \\'.repeat(8)),
  'TBON uuid with escapes': twin(uuid, '3d5c5c3d-2200-4000-8000-00000000005c'),
  'TBON escapes in u8': escaped(Uint8Array),
  'TBON escapes in i8': escaped(Int8Array),
  'TBON escapes in u16': escaped(Uint16Array),
  'TBON escapes in i16': escaped(Int16Array),
  'TBON escapes in u32': escaped(Uint32Array),
  'TBON escapes in i32': escaped(Int32Array),
  'TBON escapes in u64': escaped(BigUint64Array),
  'TBON escapes in i64': escaped(BigInt64Array),
  'TBON escapes in f32': escaped(Float32Array),
  'TBON escapes in f64': escaped(Float64Array),
  'TBON set': twin(set(u16), new Set([10, 20, 30])),
  'TBON maps with keys of any type': twin(
    tuple(
      map(string, u8),
      map(bool, u8),
      map(option(i128), u8),
      map(tuple(u8, string), u8),
      map(binary, u8),
      map(map(u8, u8), u8),
    ),
    [
      entry('"\\', 1),
      entry(false, 1).set(true, 2),
      entry(null, 1).set(-1n, 2),
      entry([0x7d, '}'], 1),
      entry(ascii('=}'), 1),
      entry(entry(1, 2), 3),
    ],
  ),
  'TBON list is no typed array': refusedAs(array(u16), [1], words, 'TYPE_MISMATCH', ''),
  'TBON typed array is no list': refusedAs(words, Uint16Array.of(1), array(u16), 'TYPE_MISMATCH', ''),
  'TBON typed array of another type': refusedAs(words, Uint16Array.of(1), typedArray(Int16Array), 'TYPE_MISMATCH', ''),
  'TBON class': twin(
    Probe,
    make(Probe, { name: 'attic', samples: Int16Array.of(61, -2), note: null, last: { tag: 'Stop' } }),
  ),
  'TBON recursive class': twin(Nest, make(Nest, { inner: make(Nest, { inner: null, leaf: null }), leaf: null })),
  'TBON fields in another order': twin(fade, { to: 10, millis: 1500 }, { type: struct({ millis: u32, to: u8 }) }),
  'TBON unknown fields with delimiters inside': twin(
    wider,
    {
      list: [[0x5d], []],
      map: new Map([[0x7d, new Map([['}', null]])]]),
      text: ']"}\\',
      packed: [Int8Array.of(0x3d, 0x5c, 0x5d), new Float64Array()],
      to: 10,
    },
    { type: target, value: { to: 10 } },
  ),
  'TBON missing field': refusedAs(target, { to: 10 }, fade, 'MISSING_FIELD', 'millis'),
};
