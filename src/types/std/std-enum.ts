import { compileEnum } from '../../codegen/enums/index.js';
import { defineType, ownLayout } from '../../layout/define.js';
import type { EnumLayout } from '../../layout/layout.js';
import type { AnyType, NsonType } from '../../layout/type.js';
import { variant } from '../enums/variant.js';
import { u8 } from '../numbers.js';
import { unlessDestream } from './not-in-destream.js';

/** A generic enum of the standard library. */
export interface StdEnum {
  /** Its name in `nson/std`. */
  readonly name: string;
  readonly path: string;
  readonly generics: readonly AnyType[];
  readonly lacksOrd?: boolean;
  /** In serde's order: the place in `generics` of what each variant holds, or null. */
  readonly variants: Readonly<Record<string, number | null>>;
  /** The byte that Oct writes for each. */
  readonly discriminants: readonly number[];
}

/** A `variant` that `gen-rust` knows by its name. */
export function stdEnum({ name, path, generics, lacksOrd, variants, discriminants }: StdEnum): NsonType<never> {
  // Behind an arrow, an argument of null cannot pass for a variant without data.
  const payload = (held: number) => () => generics[held] as NsonType<unknown>;
  const members = Object.entries(variants).map(([tag, held]) => [tag, held === null ? null : payload(held)] as const);
  return defineType({
    ...(ownLayout(variant(members, { repr: u8, discriminants })) as EnumLayout),
    name,
    compile: unlessDestream(compileEnum, name, 'declare a variant({ ... }), and write its twin in Rust'),
    rust: {
      path,
      generics,
      lacksOrd,
      // Oct's impls have errors that its own derives cannot hold.
      needsSerde: true,
      literal({ tag, value }: { tag: string; value: unknown }, literals): string {
        const held = variants[tag];
        return `${path}::${tag}${held === null ? '' : `(${literals[held](value)})`}`;
      },
    },
  });
}
