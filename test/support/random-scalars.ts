import fc from 'fast-check';
import * as nson from 'nson';
import { hex } from './bytes.js';
import type { TestFormat } from './formats.js';
import { types } from './named-types.js';

export type AnyType = Parameters<typeof nson.codec>[0];

/** A type with the values that survive a round trip through it exactly. */
export interface Layout {
  /** How a counterexample prints. */
  text: string;
  type: AnyType;
  values: fc.Arbitrary<unknown>;
  /** Writes the same values as another version of the program might: fields reordered, dropped or added. */
  skewed: AnyType;
  /** Some value may travel as null, so an `option` around it would lose something. */
  nullable: boolean;
}

export function layout(text: string, type: AnyType, values: fc.Arbitrary<unknown>, rest?: Partial<Layout>): Layout {
  return { text, type, values, skewed: type, nullable: false, ...rest, [fc.toStringMethod]: () => text } as Layout;
}

const range = (bits: number, signed: boolean) => ({
  min: signed ? -(2 ** (bits - 1)) : 0,
  max: 2 ** (signed ? bits - 1 : bits) - 1,
});
const integers = (bits: number, signed: boolean) => fc.integer(range(bits, signed));
const bigints = (bits: bigint, signed: boolean) =>
  fc.bigInt({ min: signed ? -(1n << (bits - 1n)) : 0n, max: (1n << (signed ? bits - 1n : bits)) - 1n });
const dates = fc.date({ min: new Date(0), max: new Date('9999-12-31'), noInvalidDate: true });
const safeNaturals = fc.maxSafeNat();

export const texts = fc.oneof(fc.string({ maxLength: 40, size: 'max' }), fc.string({ unit: 'binary', maxLength: 20 }));

export function scalarLayouts(format: TestFormat): Layout[] {
  const named = (name: keyof typeof nson, values: fc.Arbitrary<unknown>, rest?: Partial<Layout>) =>
    layout(name, types[name], values, rest);
  return [
    named('u8', integers(8, false), { skewed: nson.i32 }),
    named('i8', integers(8, true)),
    named('u16', integers(16, false)),
    named('i16', integers(16, true), { skewed: nson.f64 }),
    named('u32', integers(32, false)),
    named('i32', integers(32, true), { skewed: nson.asNumber(nson.i64) }),
    named('u64', bigints(64n, false)),
    named('i64', bigints(64n, true)),
    ...(format.int128 ? [named('u128', bigints(128n, false)), named('i128', bigints(128n, true))] : []),
    named('usize', format.sizeBits === 16 ? integers(16, false) : safeNaturals),
    named('f32', fc.float(), { skewed: nson.f64 }),
    named('f64', fc.double()),
    named('bool', fc.boolean()),
    named('string', texts),
    named('char', fc.string({ unit: 'binary', minLength: 1, maxLength: 1 })),
    named('binary', fc.uint8Array()),
    named('unit', fc.constant(null), { nullable: true }),
    named('isoDate', dates),
    named('uuid', fc.uuid()),
    named(
      'duration',
      fc.tuple(bigints(64n, false), fc.nat(999_999_999)).map(([secs, nanos]) => ({ secs, nanos })),
    ),
    named(
      'Id',
      fc.uint8Array({ minLength: 12, maxLength: 12 }).map((id) => nson.Id.fromHex(hex(id))),
    ),
    named(
      'TimeStamp',
      bigints(64n, false).map((value) => new nson.TimeStamp(value)),
    ),
    layout('asNumber(i64)', nson.asNumber(nson.i64), fc.maxSafeInteger()),
    layout(
      'fixed(i16, 100)',
      nson.fixed(nson.i16, 100),
      integers(16, true).map((hundredths) => hundredths / 100),
    ),
    layout("timestamp('ms')", nson.timestamp('ms'), dates),
    layout(
      "timestamp('s')",
      nson.timestamp('s'),
      integers(32, false).map((seconds) => new Date(seconds * 1000)),
    ),
    layout('bounded(string, 8)', nson.bounded(nson.string, 8), fc.string({ maxLength: 8 })),
    layout('bounded(binary, 4)', nson.bounded(nson.binary, 4), fc.uint8Array({ maxLength: 4 })),
    layout('enumeration(On, Off)', nson.enumeration(['On', 'Off']), fc.constantFrom('On', 'Off')),
    layout('typedArray(Float32Array)', nson.typedArray(Float32Array), fc.float32Array()),
    layout('typedArray(Int16Array)', nson.typedArray(Int16Array), fc.int16Array()),
  ].filter(({ text }) => !format.lacks.includes(text));
}
