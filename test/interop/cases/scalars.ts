import {
  array,
  asNumber,
  binary,
  bool,
  bounded,
  char,
  convert,
  f32,
  f64,
  fixed,
  i8,
  i16,
  i32,
  i64,
  i128,
  isize,
  option,
  string,
  tuple,
  u8,
  u16,
  u32,
  u64,
  u128,
  unit,
  usize,
  uuid,
} from 'nson';
import { series, twin } from '../twin.js';

const MAX_SAFE = Number.MAX_SAFE_INTEGER;
const F32_MAX = (2 - 2 ** -23) * 2 ** 127;
const notFinite = [Number.NaN, Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
const hundredths = array(fixed(i16, 100));

const ipv4 = convert(u32, {
  to: (text: string) => text.split('.').reduce((bits, part) => bits * 256 + Number(part), 0),
  from: (bits: number) => [24, 16, 8, 0].map((shift) => (bits >>> shift) & 255).join('.'),
});

export const scalars = {
  'u8 extremes': twin(tuple(u8, u8), [0, 255]),
  'i8 extremes': twin(tuple(i8, i8, i8), [-128, -1, 127]),
  'u16 extremes': twin(tuple(u16, u16), [0, 65_535]),
  'i16 extremes': twin(tuple(i16, i16, i16), [-32_768, -1, 32_767]),
  'u32 extremes': twin(tuple(u32, u32), [0, 2 ** 32 - 1]),
  'i32 extremes': twin(tuple(i32, i32, i32), [-(2 ** 31), -1, 2 ** 31 - 1]),
  'u64 extremes': twin(tuple(u64, u64), [0n, 2n ** 64n - 1n]),
  'i64 extremes': twin(tuple(i64, i64, i64), [-(2n ** 63n), -1n, 2n ** 63n - 1n]),
  'u128 extremes': twin(tuple(u128, u128), [0n, 2n ** 128n - 1n]),
  'i128 extremes': twin(tuple(i128, i128, i128), [-(2n ** 127n), -1n, 2n ** 127n - 1n]),
  'u64 around each power of two': twin(
    array(u64),
    series(64, (bit) => 1n << BigInt(bit)).flatMap((power) => [power - 1n, power]),
  ),
  'bare integer': twin(u32, 0x1234_5678),
  asNumber: twin(tuple(asNumber(u64), asNumber(i64), asNumber(u64), asNumber(i64), asNumber(i64)), [
    MAX_SAFE,
    -MAX_SAFE,
    2 ** 32,
    -(2 ** 32),
    -1,
  ]),
  'usize and isize': twin(tuple(usize, isize), [40_000, -20_000]),
  'integers read at other widths': twin(tuple(u8, i64, u64, i8), [200, -5n, 7n, 9], {
    type: tuple(i64, i8, u16, u64),
    value: [200n, -5, 7, 9n],
  }),
  'numbers read as floats': twin(tuple(i32, f64, u64), [16_777_217, 0.1, 2n ** 64n - 1n], {
    type: tuple(f32, f32, f64),
    value: [16_777_216, Math.fround(0.1), 2 ** 64],
  }),
  'f32 finite': twin(array(f32), [0, -0, Math.fround(0.1), -F32_MAX, F32_MAX, 2 ** -126, 2 ** -149]),
  'f64 finite': twin(array(f64), [0, -0, 0.1, -Number.MAX_VALUE, Number.MAX_VALUE, Number.EPSILON, Number.MIN_VALUE]),
  'f32 not finite': twin(array(f32), notFinite),
  'f64 not finite': twin(array(f64), notFinite),
  fixed: twin(hundredths, [23.45, -0.07, 0, 327.67, -327.68]),
  'fixed rounds half away from zero': twin(hundredths, [0.125, -0.125, 0.375, 1.005, -0.001], {
    value: [0.13, -0.13, 0.38, 1, 0],
  }),
  bool: twin(tuple(bool, bool), [true, false]),
  unit: twin(unit, null),
  char: twin(array(char), ['\0', 'a', '\x7f', '\x80', 'é', '€', '\uffff', '🦀', '\u{10ffff}']),
  'string empty': twin(string, ''),
  'string of every UTF-8 width': twin(string, 'aé€🦀'),
  'string with BOM, NUL and quotes': twin(string, '\ufeffa\0"b"\\'),
  'string of each short length': twin(
    array(string),
    series(41, (length) => 'x'.repeat(length)),
  ),
  'string long': twin(string, 'température 🌡 '.repeat(20)),
  'string with a lone surrogate': twin(string, 'a\ud800b', { value: 'a\ufffdb' }),
  'bounded string at its bound': twin(bounded(string, 6), '€€'),
  'binary empty': twin(binary, new Uint8Array()),
  'binary of every byte': twin(binary, Uint8Array.from(series(256, (byte) => byte))),
  'bounded binary at its bound': twin(bounded(binary, 4), Uint8Array.of(1, 2, 3, 4)),
  uuid: twin(array(uuid), [
    '00000000-0000-0000-0000-000000000000',
    '8f14e45f-ceea-467f-a0e6-1b2c3d4e5f60',
    'ffffffff-ffff-ffff-ffff-ffffffffffff',
  ]),
  convert: twin(array(option(ipv4)), ['192.0.2.7', null]),
};
