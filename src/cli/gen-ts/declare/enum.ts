import { GEN_RUST_SUPPORT } from '../crate/load.js';
import { type Definition, parametersOf } from '../crate/model.js';
import { bracketed, type Code, call, code, core, indented, isShort, join, optionsOf, TRUE } from '../print/code.js';
import { docComment, key, quoted } from '../print/text.js';
import { callOf } from '../twins/expressions.js';
import { NEVER } from '../twins/scalars.js';
import { type Given, NO_TWIN, type Site, type Twin, warn } from '../twins/twin.js';
import { SerdeAttributes } from './serde-attributes.js';
import type { ConstantShape } from './shape.js';
import { styledVariant } from './styles.js';
import type { Traits } from './traits.js';
import { unnamedFields } from './unnamed-fields.js';
import { companionOf, type RustVariant, variantGiven, variantsOf } from './variants.js';

/** A member of `variant` or `enumeration`. */
interface Case {
  readonly name: string;
  readonly docs: readonly string[];
  readonly payload?: Twin;
}

interface Variant extends RustVariant, Case {
  readonly aliases: readonly string[];
  readonly serde: SerdeAttributes;
  payloadValue?(given: Exclude<Given, 'default'>): Code | undefined;
}

type Options = Record<string, Code | false | undefined>;

function payloadOf(
  owner: Definition,
  variant: RustVariant,
  traits: Traits,
  site: Site,
): Pick<Variant, 'payload' | 'payloadValue'> {
  const { syntax, rustName } = variant;
  if (syntax.child('FieldDeclarationList')) {
    const argumentAt = (index: number): Twin => site.parameters.get(parametersOf(owner)[index].name) ?? NO_TWIN;
    const payload = site.run.reference(companionOf(owner, rustName, variant), argumentAt, site, syntax.place);
    return { payload, payloadValue: (given) => site.run.valueOf(payload, given) };
  }
  if (!syntax.child('OrderedFieldDeclarationList')) return {};
  const { twin, value } = unnamedFields(variant, traits, site);
  return { payload: twin, payloadValue: (given) => value(callOf(given, site.run.resolver)?.operands ?? []) };
}

/** `gen-rust` keeps the numbers of later variants with such a one. */
function holdsNever({ syntax }: RustVariant, site: Site): boolean {
  const type = syntax.child('OrderedFieldDeclarationList')?.parts[0];
  const found = type?.isPath ? site.run.resolver.resolve(type.path, site) : undefined;
  return found?.kind === 'foreign' && found.path.join() === `${GEN_RUST_SUPPORT},Never`;
}

function union(members: readonly Code[]): Code {
  const line = join(members, ' | ');
  return isShort(line, 70)
    ? line
    : code`\n${indented(
        join(
          members.map((member) => code`| ${member}`),
          '\n',
        ),
      )}`;
}

/** Unit variants alone are their names. Any others are `{ tag, value }`. */
function casesTwin(cases: readonly Case[], options: Options): Twin {
  const isPlain = cases.every(({ payload }) => !payload) && !options.untagged;
  const listed = (entry: (one: Case) => Code): Code[] => cases.map((one) => code`${docComment(one.docs)}${entry(one)}`);
  const typeOf = ({ payload }: Case): Code => payload?.type ?? ['null'];
  // An object would move names made of digits to the front.
  const needsPairs = cases.some(({ name }) => /^\d+$/.test(name));
  const members = isPlain
    ? bracketed(
        '[',
        listed(({ name }) => quoted(name)),
      )
    : needsPairs
      ? bracketed(
          '[',
          listed((one) => code`[${quoted(one.name)}, ${typeOf(one)}]`),
        )
      : bracketed(
          '{',
          listed((one) => code`${key(one.name)}: ${typeOf(one)}`),
        );
  const valuesOf = ({ name, payload }: Case): Code =>
    isPlain ? quoted(name) : code`{ tag: ${quoted(name)}${payload ? code`; value: ${payload.values}` : ''} }`;
  return {
    type: call(core(isPlain ? 'enumeration' : 'variant'), members, ...optionsOf(options)),
    values: union(cases.map(valuesOf)),
    parts: () => cases.flatMap(({ payload }) => payload ?? []),
  };
}

function byName(
  variants: readonly Variant[],
  entryFor: (variant: Variant, place: number) => Code | false,
): Code | undefined {
  const entries = variants.flatMap((variant, place) => {
    const value = entryFor(variant, place);
    return value ? [code`${key(variant.name)}: ${value}`] : [];
  });
  return entries.length > 0 ? bracketed('{', entries) : undefined;
}

function taggedOptions(variants: readonly Variant[], attributes: SerdeAttributes): Options {
  const text = (name: string): Code | undefined =>
    attributes.has(name) ? quoted(attributes.get(name)?.value ?? '') : undefined;
  const other = variants.find(({ serde }) => serde.has('other'));
  return {
    tag: text('tag'),
    content: text('content'),
    aliases: byName(variants, ({ aliases }) => aliases.length > 0 && bracketed('[', aliases.map(quoted))),
    other: other && quoted(other.name),
    indexes: byName(
      variants,
      ({ index }, place) => index !== (variants[place - 1]?.index ?? -1) + 1 && [String(index)],
    ),
  };
}

/** serde tries the variants that have a tag, as one, and then each of those marked `untagged`. */
function enumTwin(variants: readonly Variant[], attributes: SerdeAttributes): Twin {
  if (variants.length === 0) return NEVER;
  if (attributes.has('untagged')) return casesTwin(variants, { untagged: TRUE });
  const bare = variants.filter(({ serde }) => serde.has('untagged'));
  const tagged = variants.filter((variant) => !bare.includes(variant));
  const payload = casesTwin(tagged, taggedOptions(tagged, attributes));
  if (bare.length === 0) return payload;
  let name = 'Tagged';
  while (bare.some((variant) => variant.name === name)) name += '_';
  return casesTwin([...(tagged.length > 0 ? [{ name, docs: [], payload }] : []), ...bare], { untagged: TRUE });
}

export function enumShape(
  definition: Definition,
  attributes: SerdeAttributes,
  traits: Traits,
  site: Site,
): ConstantShape {
  const all = variantsOf(definition, site);
  let firstUnread: RustVariant | undefined;
  const variants = all.flatMap((variant): Variant[] => {
    const here = { ...site, subject: `${site.subject}::${variant.rustName}` };
    const serde = SerdeAttributes.checked('variant', variant, traits, here);
    if (firstUnread && serde.isRead && !attributes.has('tag') && !attributes.has('untagged'))
      warn(
        site,
        firstUnread.syntax.place,
        'after this skipped variant, serde reads other numbers than it writes; move it to the end',
      );
    if (traits.reads && !serde.isRead) firstUnread ??= variant;
    if (serde.isSkipped || holdsNever(variant, here)) return [];
    const names = serde.names(
      (direction) => styledVariant(variant.rustName, attributes.directed('rename_all', direction)),
      variant,
      here,
    );
    return [{ ...variant, ...names, serde, ...payloadOf(definition, variant, traits, here) }];
  });
  const numbered = traits.writes ? variants : variants.map((variant, index) => ({ ...variant, index }));
  const isNested = !attributes.has('untagged') && variants.some(({ serde }) => serde.has('untagged'));
  const isPlain = !attributes.has('untagged') && variants.every(({ payload }) => !payload);

  const value = (given: Given): Code | undefined => {
    const variant = isNested ? undefined : variantGiven(definition, variants, given, site);
    if (!variant) return undefined;
    if (!variant.payload) return isPlain ? quoted(variant.name) : code`{ tag: ${quoted(variant.name)} }`;
    const inner = given === 'default' ? undefined : variant.payloadValue?.(given);
    return inner && code`{ tag: ${quoted(variant.name)}, value: ${inner} }`;
  };
  const rises = all.every(
    ({ discriminant }, index) =>
      discriminant !== undefined && (index === 0 || discriminant > (all[index - 1].discriminant ?? 0n)),
  );
  return { kind: 'constant', twin: { ...enumTwin(numbered, attributes), value }, hasOwnOrder: !rises };
}
