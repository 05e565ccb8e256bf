import { evaluate, wrapped } from '../crate/constants.js';
import { type Member, membersOf } from '../crate/members.js';
import type { Definition } from '../crate/model.js';
import { callOf } from '../twins/expressions.js';
import type { Given, Site } from '../twins/twin.js';

/** A variant as the compiler sees it. */
export interface RustVariant extends Member {
  readonly rustName: string;
  readonly index: number;
  /** Absent if it cannot be worked out. */
  readonly discriminant: bigint | undefined;
}

/** The integer type in `#[repr(...)]`. */
export function reprOf({ attributes }: Definition): string | undefined {
  return attributes
    .flatMap(({ name, list }) => (name === 'repr' ? list : []))
    .find(({ name }) => /^[ui](\d+|size)$/.test(name))?.name;
}

export function variantsOf(definition: Definition, site: Site): RustVariant[] {
  let discriminant: bigint | undefined = -1n;
  return membersOf(definition.syntax.child('EnumVariantList'), site.module.crate.conditions).map((member, index) => {
    const syntax = member.syntax.after('=');
    const value = syntax
      ? evaluate({ ...site, syntax }, site.run.resolver)
      : discriminant === undefined
        ? undefined
        : discriminant + 1n;
    discriminant = value === undefined ? undefined : wrapped(value, reprOf(definition) ?? 'isize');
    return { ...member, rustName: member.syntax.child('Identifier')?.word ?? '', index, discriminant };
  });
}

/** The variant that a value of the enum has. */
export function variantGiven<V extends RustVariant>(
  definition: Definition,
  variants: readonly V[],
  given: Given,
  { run }: Site,
): V | undefined {
  if (given === 'default') return variants.find(({ attributes }) => attributes.some(({ name }) => name === 'default'));
  const head = given.syntax.kind === 'StructExpression' ? given.syntax.parts[0] : given.syntax;
  const meaning = callOf({ ...given, syntax: head }, run.resolver)?.meaning;
  return meaning?.kind === 'variant' && meaning.of === definition
    ? variants.find(({ rustName }) => rustName === meaning.name)
    : undefined;
}

const companions = new WeakMap<Definition, Map<string, Definition>>();

/** A further declaration that an enum needs: the same one each time, so that it gets one name. */
export function companionOf(owner: Definition, name: string, member: Member): Definition {
  const known = companions.get(owner) ?? new Map<string, Definition>();
  const { syntax, attributes } = member;
  const companion = known.get(name) ?? {
    kind: 'struct',
    name,
    owner,
    module: owner.module,
    syntax,
    attributes,
    docs: [],
  };
  companions.set(owner, known.set(name, companion));
  return companion;
}
