// The modules for serde's `with` whose form is known.
import { call, core, std } from '../print/code.js';
import { quoted } from '../print/text.js';
import { keyOptionOf, listOf, optionOf } from './containers.js';
import { DATE } from './known-types.js';
import { dateValue } from './known-values.js';
import { BINARY, byteArray, integer, plain, STRING } from './scalars.js';
import { text } from './texts.js';
import { innermost, type Twin } from './twin.js';

/** `declared` gives the twin of the field's own type. Gives nothing where that is not one that the module takes. */
type Adapt = (declared: () => Twin, exactTime: boolean) => Twin | undefined;

const TIME_UNITS = { seconds: 's', milliseconds: 'ms', microseconds: 'us', nanoseconds: 'ns' };

function bytes(declared: Twin): Twin {
  const { some, length } = innermost(declared);
  if (some) return optionOf(bytes(some));
  return length ? byteArray(length) : BINARY;
}

function unixTime(unit: string, exactTime: boolean): Twin {
  if (exactTime && (unit === 'us' || unit === 'ns')) return integer('i64');
  return { ...plain(call(std('unixTime'), [core('i64')], quoted(unit)), DATE), value: dateValue };
}

const unchanged: Adapt = (declared) => declared();

const shortVec: Adapt = (declared) => {
  const { item } = innermost(declared());
  return item && listOf(item, { count: call(core('varint'), [core('u16')]) });
};

/** A value that travels as its text, which says nothing of its default or its order. */
const displayed: Twin = { type: STRING.type, values: STRING.values, hasOwnOrder: true };

/** By the module's crate and its last name. */
const ADAPTERS = new Map<string, Adapt>([
  ['serde_bytes serde_bytes', (declared) => bytes(declared())],
  ['serde_with Bytes', (declared) => bytes(declared())],
  ['serde_with DisplayFromStr', () => displayed],
  ['serde_with double_option', (declared) => keyOptionOf(declared())],
  ['serde_big_array BigArray', unchanged],
  ['serde_arrays serde_arrays', unchanged],
  ['solana_short_vec solana_short_vec', shortVec],
  // These two export the same crate under another name.
  ['solana_program short_vec', shortVec],
  ['solana_sdk short_vec', shortVec],
  ['uuid compact', () => listOf(integer('u8'), { length: ['16'] })],
  ['rust_decimal str', () => text('decimal')],
  ['rust_decimal str_option', () => optionOf(text('decimal'))],
  ['humantime_serde humantime_serde', (declared) => (innermost(declared()).some ? optionOf(displayed) : displayed)],
  ['humantime_serde option', () => optionOf(displayed)],
  ...Object.entries(TIME_UNITS).flatMap(([name, unit]): [string, Adapt][] => [
    [`chrono ts_${name}`, (_, exactTime) => unixTime(unit, exactTime)],
    [`chrono ts_${name}_option`, (_, exactTime) => optionOf(unixTime(unit, exactTime))],
  ]),
]);

export function knownAdapter(path: readonly string[]): Adapt | undefined {
  return ADAPTERS.get(`${path[0]} ${path.at(-1)}`);
}
