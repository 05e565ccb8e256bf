import {
  a,
  dynamic,
  f32,
  f64,
  i8,
  i16,
  i32,
  i64,
  m,
  NsonArray,
  NsonField,
  NsonMap,
  type NsonValue,
  string,
  TimeStamp,
  u8,
  u16,
  u32,
  u64,
} from 'nson';
import { make, twin } from '../twin.js';
import { sampleId } from './times.js';

class Envelope {
  @NsonField(string) topic!: string;
  @NsonField(dynamic) payload!: NsonValue;
  @NsonField(NsonMap) headers!: NsonMap;
}

class Level {
  @NsonField(string) room!: string;
  @NsonField(u8) level!: number;
}

const everyType = {
  f32: f32(0.1),
  f64: f64(-2.5),
  i32: i32(-(2 ** 31)),
  i64: i64(-(2n ** 63n)),
  u32: u32(2 ** 32 - 1),
  u64: u64(2n ** 64n - 1n),
  i8: i8(-128),
  u8: u8(255),
  i16: i16(-32_768),
  u16: u16(65_535),
  string: 'héllo',
  array: [1, 'two'],
  map: { inner: false },
  bool: true,
  null: null,
  binary: Uint8Array.of(0x00, 0xab, 0xff),
  timeStamp: new TimeStamp(1_718_000_000n),
  id: sampleId,
};

const floats = [0, -0, 1, 1e-4, 9e-5, 1e15, 1e16];

export const dynamicValues = {
  'dynamic map of all 18 types': m(everyType),
  'dynamic array of all 18 types': a(Object.values(everyType)),
  'dynamic bare numbers': a([7, 2 ** 31, 0.5, 7n, 2n ** 63n]),
  'dynamic f32': a([...floats, 1e-45, 3.4028235e38, -Infinity, NaN].map((value) => f32(value))),
  'dynamic f64': a([...floats, 5e-324, Number.MAX_VALUE, Infinity, NaN].map((value) => f64(value))),
  'dynamic strings': a(['', `a"b'c\\`, '\0\t\r\n\x7f', 'e\u0301', '\xa0\u200b\u2028\ufeff\ue000', '温度 🌡']),
  'dynamic keys keep their order': m(
    new Map(['b', '10', '2', '__proto__', 'a"\n'].map((key, index) => [key, index + 1])),
  ),
  'dynamic empty values': a([{}, [], new Uint8Array()]),
  'dynamic nesting': m({ rooms: [{ lamps: [[1], [2, 3]] }] }),
};

const envelope = make(Envelope, { topic: 'state', payload: m(everyType), headers: m({ hops: u8(2) }) });
const level = { type: Level, value: make(Level, { room: 'hall', level: 80 }) };
const levelMap = { type: dynamic, value: m({ room: 'hall', level: u8(80) }) };

/** `dynamic` takes a document for a map, so an array has to be asked for. */
const typeFor = (value: NsonValue) => (value instanceof NsonArray ? NsonArray : dynamic);

export const dynamics = {
  ...Object.fromEntries(Object.entries(dynamicValues).map(([name, value]) => [name, twin(typeFor(value), value)])),
  'dynamic fields of a class': twin(Envelope, envelope),
  'class read as dynamic': twin(level.type, level.value, levelMap),
  'dynamic read as a class': twin(levelMap.type, levelMap.value, level),
};
