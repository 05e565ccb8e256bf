import { describe } from '../../errors/describe.js';
import { declarationOf, isDecorated } from '../../layout/declaration.js';
import { defineType } from '../../layout/define.js';
import type { EnumOptions } from '../../layout/enum-options.js';
import type { Layout } from '../../layout/layout.js';
import { isThunk } from '../../layout/resolve.js';
import type { Class, Infer, NsonType } from '../../layout/type.js';
import type { Pairs } from '../pairs.js';
import { mayBeReordered, notPairs, pairsOf } from '../pairs.js';
import type { VariantDraft } from './enum-layout.js';
import { enumLayout } from './enum-layout.js';
import { classVariant, selectByClass } from './subclasses.js';

function memberMistake(Member: unknown, earlier: readonly unknown[]): string | undefined {
  if (!isDecorated(Member)) return 'is not a decorated class; for other types use variant({ ... })';
  if (declarationOf(Member)?.variant) return 'carries a tag already; use its base class as the type';
  return earlier.includes(Member) ? 'repeats a class; give each variant its own' : undefined;
}

function unionLayout(members: Record<string, unknown> | Pairs<unknown>, options: EnumOptions | undefined): Layout {
  const pairs = pairsOf(members);
  if (!pairs) return { kind: 'invalid', reason: notPairs('union', 'Circle, Square') };
  const classes: Class[] = [];
  const variants: VariantDraft[] = [];
  const mistakes: string[] = [];
  for (const [name, member] of pairs) {
    const Member = (isThunk(member) ? member() : member) as Class;
    const mistake = memberMistake(Member, classes);
    if (mistake) {
      mistakes.push(`${describe(name)} ${mistake}`);
      continue;
    }
    variants.push(classVariant(Member, name, classes.length));
    classes.push(Member);
  }
  const selection = selectByClass(classes, 'add its class to the union');
  return enumLayout({ name: 'union', variants, ...selection, isReordered: mayBeReordered(members) }, options, mistakes);
}

/** A Rust enum with data, as an instance of a decorated class, in the order of these pairs: `union([['2', Circle]])`. */
export function union<const Members extends Pairs<Class | (() => Class)>>(
  members: Members,
  options?: EnumOptions,
): NsonType<Infer<Members[number][1]>>;
/** A Rust enum with data, as an instance of one of these decorated classes: `union({ Circle, Square })`. */
export function union<Members extends Record<string, Class | (() => Class)>>(
  members: Members,
  options?: EnumOptions,
): NsonType<Infer<Members[keyof Members]>>;
export function union(members: Record<string, unknown> | Pairs<unknown>, options?: EnumOptions): NsonType<unknown> {
  return defineType({ kind: 'lazy', resolve: () => unionLayout(members, options) });
}
