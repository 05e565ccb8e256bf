import { unfit, wrongLength } from '../layout/checks.js';
import { defineType } from '../layout/define.js';
import type { AnyType, Infer, NsonType } from '../layout/type.js';

/** A Rust tuple: `tuple(u8, string)` holds a `[number, string]`. */
export function tuple<Members extends AnyType[]>(
  ...members: Members
): NsonType<{ -readonly [Index in keyof Members]: Infer<Members[Index]> }> {
  return defineType({
    kind: 'struct',
    name: 'tuple',
    tuple: true,
    fields: members.map((type, index) => ({ property: index, name: String(index), step: index, type })),
    check(value) {
      if (!Array.isArray(value)) throw unfit('an array', value);
      if (value.length !== members.length) throw wrongLength(members.length, value.length);
    },
  });
}
