// Types that all four formats carry. The command loads this file, and so does the test.
import * as n from 'nson';

const { NsonField, NsonClass, NsonVariant, array, option, string, struct, tuple, u8, variant } = n;

@NsonClass({ transparent: true })
export class Meters {
  @NsonField(n.f64) value = 1.5;
}

@NsonClass({ renameAll: 'kebab-case', denyUnknownFields: true })
export class Reading {
  @NsonField(n.bounded(string, 8), { aliases: ['dev'] }) deviceName = 'hall';
  @NsonField(n.fixed(n.i16, 100)) celsius = -23.45;
  @NsonField(n.timestamp('s')) at = new Date(1e12);
  @NsonField(n.TimeStamp) stamp = new n.TimeStamp(7n);
  @NsonField(n.Id) id = n.Id.fromHex('0123456789abcdef01234567');
  @NsonField(n.isoDate) day = new Date(1e12 + 5);
  @NsonField(n.duration) span = { secs: 3n, nanos: 4 };
  @NsonField(n.binary) raw: Uint8Array = Uint8Array.of(1, 2);
  @NsonField(n.usize) count = 9;
  @NsonField(n.char) sign = 'é';
  @NsonField(n.typedArray(Float32Array)) samples: Float32Array = Float32Array.of(0.5);
  @NsonField(array(array(n.u16, { length: 33 }))) rows = [Array.from({ length: 33 }, (_, index) => index)];
  @NsonField(n.set(string)) tags = new Set(['z', 'a']);
  @NsonField(n.set(n.f32)) levels = new Set([2, 1]);
  @NsonField(n.record(Meters)) heights: Record<string, Meters> = { z: new Meters(), a: new Meters() };
  @NsonField(u8, { optional: true }) battery?: number;
  @NsonField(option(u8), { optional: true }) limit?: number | null;
}

export class Tree {
  @NsonField(option(() => Tree)) left: Tree | null = null;
  @NsonField(array(() => Tree)) children: Tree[] = [];
}

export const Expression: n.NsonType<unknown> = variant({
  Number: n.i32,
  Sum: tuple(
    () => Expression,
    () => Expression,
  ),
});
export const Nest: n.NsonType<unknown> = array(() => Nest);
export const Tuples = tuple(tuple(), tuple(u8), tuple(...Array(13).fill(u8)), tuple(string, n.bool));
export const Mode = n.enumeration(['Off', 'Heat', 'Error'], { repr: n.i8, discriminants: { Off: -2, Heat: 10 } });

export abstract class Shape {}
@NsonVariant('dot', { index: 0 })
export class Dot extends Shape {}
@NsonVariant('circle', { index: 3 })
export class Circle extends Shape {
  @NsonField(n.f32) radius = 2;
}

export const ODD_NAMES =
  String.raw`type self Self crate super gen _ a"b a\b {x} */ é 名前 😀 1st aB a_b A-B Option None`
    .split(' ')
    .concat('line\nbreak\r', '\u202e');

export const OddFields = struct(Object.fromEntries(ODD_NAMES.map((name) => [name, u8])));
export const OddVariants = n.enumeration(ODD_NAMES);

const shadows = ['Option', 'Vec', 'String', 'Box', 'Result', 'Self', 'Some', 'T', 'N', '1"\n'].map((name) => {
  const Shadow = Object.defineProperty(class {}, 'name', { value: name });
  NsonField(option(array(string)))(Shadow.prototype as { texts: string[] | null }, 'texts');
  return Shadow;
});
export const Shadows = struct(Object.fromEntries(shadows.map((Shadow, index) => [`s${index}`, Shadow])));
