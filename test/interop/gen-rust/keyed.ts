// Types for the formats with keys.
import * as n from 'nson';

const { NsonField, array, option, string, struct, i32, variant } = n;

const point = struct({ x: i32 });
const members = { Stop: null, 'Go "on"': point };

export const Internal = variant({ ...members, Idle: n.unit }, { tag: 'the "kind"' });
export const Adjacent = variant({ ...members, Level: i32 }, { tag: 't', content: 'c\n' });
export const Untagged = variant({ Text: string, Point: point }, { untagged: true });

export class Flat {
  @NsonField(n.uuid) id = '67e55044-10b1-426f-9247-bb680e5fe0c8';
  @NsonField(point, { flatten: true }) point = { x: 1 };
  @NsonField(n.record(string), { flatten: true }) rest: Record<string, string> = { z: 'a', b: 'c' };
}

export const Evolved = variant(
  { ...members, Odd: null },
  { aliases: { Stop: ['Halt'] }, other: 'Odd', indexes: { Odd: 3 } },
);
export const Holding = variant({ Internal }, { tag: 'k' });

export class FlatEnums {
  @NsonField(variant({ Off: null, Level: i32 }), { flatten: true }) external = { tag: 'Off' as const };
  @NsonField(option(Internal), { flatten: true }) internal: n.Infer<typeof Internal> | null = { tag: 'Stop' };
  @NsonField(n.unit, { flatten: true }) nothing = null;
}

export class Defaults {
  @NsonField(string, { default: 'a "b"\n\\', aliases: ['old "name"'] }) type!: string;
  @NsonField(n.fixed(n.i16, 100), { default: -1.5 }) celsius!: number;
  @NsonField(array(n.f64), { default: () => [1, 1e21, 1e-7, -0, -Infinity] }) floats!: number[];
  @NsonField(n.char, { default: "'" }) mark!: string;
  @NsonField(option(n.i64), { default: -(2n ** 63n) }) big!: bigint | null;
  @NsonField(i32, { optional: true, default: 3 }) tries?: number;
  @NsonField(n.binary, { default: () => new Uint8Array() }) raw!: Uint8Array;
  @NsonField(n.Id, { default: () => n.Id.fromHex('0123456789abcdef01234567') }) id!: n.Id;
  @NsonField(n.timestamp('ms'), { default: () => new Date(5) }) at!: Date;
  @NsonField(n.isoDate, { default: () => new Date(5) }) day!: Date;
  @NsonField(n.uuid, { default: '67e55044-10b1-426f-9247-bb680e5fe0c8' }) key!: string;
  @NsonField(n.duration, { default: () => ({ secs: 1n, nanos: 2 }) }) span!: n.Infer<typeof n.duration>;
  @NsonField(n.set(string), { default: () => new Set(['b', 'a']) }) tags!: Set<string>;
  @NsonField(n.record(n.tuple(i32, point)), { default: () => ({ a: [1, { x: 2 }] }) })
  places!: Record<string, [number, { x: number }]>;
  @NsonField(Adjacent, { default: () => ({ tag: 'Level', value: 2 }) }) action!: n.Infer<typeof Adjacent>;
}
