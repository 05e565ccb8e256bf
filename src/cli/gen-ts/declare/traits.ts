import type { Attribute } from '../crate/members.js';
import type { Definition, Module } from '../crate/model.js';
import type { Impl, Resolver } from '../crate/resolve.js';

/** Which of serde's traits a definition has, and how it came by them. */
export interface Traits {
  /** Rust writes it, by a derive. */
  readonly writes: boolean;
  readonly reads: boolean;
  /** The derives are serde_repr's, or serde_with's for text. */
  readonly by?: 'repr' | 'text';
  /** An `impl` of either trait. */
  readonly byHand?: Impl;
  /** Only one of the two derives is serde's own, so Rust may not read what it writes. */
  readonly isMixed: boolean;
}

const SERDE_CRATES = /^serde(_derive|_core|_repr|_with)?$/;
const DERIVES = /^(Serialize|Deserialize)(_repr|Display|FromStr)?$/;

/** The name of one of serde's traits or derives. Other crates, such as rkyv, have their own `Serialize`. */
function serdeName(path: readonly string[], module: Module, resolver: Resolver): string {
  const found = resolver.resolve(path, { module });
  const full = found?.kind === 'foreign' ? found.path : [];
  // `#[macro_use]` and globs bring a name without its crate. So does a type that shares the derive's name.
  const isBare = path.length === 1 && (full[0] ?? 'std') === 'std';
  return (isBare ? path[0] : full.some((name) => SERDE_CRATES.test(name)) && full.at(-1)) || '';
}

/** Each name in a `derive`. */
function derivesOf({ attributes }: Definition): Attribute[] {
  return attributes.flatMap(({ name, list, doubt }) =>
    name === 'derive' ? list.map((one) => ({ ...one, doubt })) : [],
  );
}

/** Whether it derives a trait of the standard library. */
export function derives(definition: Definition, trait: string): boolean {
  return derivesOf(definition).some(({ name }) => name.split('::').at(-1) === trait);
}

export function traitsOf(variantOrType: Definition, resolver: Resolver): Traits {
  const definition = variantOrType.owner ?? variantOrType;
  const names = derivesOf(definition)
    .map(({ name }) => serdeName(name.split('::'), definition.module, resolver))
    .filter((name) => DERIVES.test(name));
  const isSerde = ({ trait, module }: Impl): boolean =>
    trait !== undefined && DERIVES.test(serdeName(trait, module, resolver));
  return {
    writes: names.some((name) => name.startsWith('Serialize')),
    reads: names.some((name) => name.startsWith('Deserialize')),
    by: names.some((name) => name.endsWith('_repr'))
      ? 'repr'
      : names.some((name) => /Display|FromStr/.test(name))
        ? 'text'
        : undefined,
    isMixed: new Set(names.map((name) => /_repr/.test(name) || (/Display|FromStr/.test(name) && 'text'))).size > 1,
    byHand: resolver.implsOf(definition).find(isSerde),
  };
}
