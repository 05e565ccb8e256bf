import { RENAME_STYLES, type RenameStyle, snakeCase } from '../../../layout/rename.js';
import { membersOf } from '../crate/members.js';
import type { Definition } from '../crate/model.js';
import { bracketed, type Code, code, optionsOf, TRUE } from '../print/code.js';
import { identifier, quoted } from '../print/text.js';
import { STRING } from '../twins/scalars.js';
import { type Given, innermost, type Site } from '../twins/twin.js';
import { defaultGiven, fieldGiven } from './defaults.js';
import { type Presence, presenceOf, presenceOptions } from './field-options.js';
import { fieldTwin, isPhantom } from './field-type.js';
import { SerdeAttributes } from './serde-attributes.js';
import type { ClassShape, Field } from './shape.js';
import { isStyle, styledField } from './styles.js';
import type { Traits } from './traits.js';

/** A field before the class's `renameAll` is chosen. A flattened one has no `name`. */
interface Draft extends Omit<Field, 'options'> {
  readonly name: string | undefined;
  readonly aliases: readonly string[];
  readonly presence: Presence;
}

/** Gives each Rust name a property in camelCase that no other has, nor every object. */
function propertyNamer(): (rustName: string) => string {
  const taken = new Set(Object.getOwnPropertyNames(Object.prototype));
  return (rustName) => {
    let property = identifier(rustName.replace(/(?<=[^_])_+([^_])/gu, (_, next: string) => next.toUpperCase()));
    while (taken.has(property)) property += '_';
    taken.add(property);
    return property;
  };
}

function keyUnder(style: RenameStyle | undefined, { property }: Draft): string {
  return style ? RENAME_STYLES[style](snakeCase(property)) : property;
}

/** The `renameAll` under which the fewest fields need a `name`. */
function bestStyle(drafts: readonly Draft[], declared: string | undefined): RenameStyle | undefined {
  const misses = (style: RenameStyle | undefined): number =>
    drafts.filter((draft) => draft.name !== undefined && draft.name !== keyUnder(style, draft)).length;
  const styles = [undefined, isStyle(declared) ? declared : undefined, 'snake_case'] as const;
  return styles.reduce((best, style) => (misses(style) < misses(best) ? style : best));
}

/** serde's `tag` on a struct: one more field, first, that holds the struct's name. */
function tagField(tag: string, name: string, property: string): Draft {
  const twin = { ...STRING, value: () => quoted(name) };
  return {
    rustName: '',
    property,
    docs: [],
    twin,
    name: tag,
    aliases: [],
    presence: { default: quoted(name) },
    initial: quoted(name),
  };
}

function literalOf(definition: Definition, fields: readonly Field[], whole: Given, { run }: Site): Code | undefined {
  const entries: Code[] = [];
  for (const { rustName, property, twin, optional, initial } of fields) {
    const given = initial ? 'default' : fieldGiven(definition, whole, rustName, run);
    const value = given && run.valueOf(twin, given);
    if (!value) return undefined;
    // An optional property has no null for `None`, and no box around a value.
    const isOption = optional !== undefined && optional !== twin;
    if (isOption && value[0] === (twin.isKeyOption ? 'undefined' : 'null')) continue;
    if (isOption && !twin.isKeyOption && innermost(optional).isNullable) return undefined;
    entries.push(code`${property}: ${value}`);
  }
  return bracketed('{', entries);
}

/** A struct with named fields, or a variant's. */
export function classShape(definition: Definition, traits: Traits, site: Site): ClassShape {
  const { owner, syntax, module } = definition;
  const own = new SerdeAttributes(definition, traits);
  const outer = new SerdeAttributes(owner ?? definition, traits);
  const styleFor = (direction: 'serialize' | 'deserialize'): string | undefined =>
    own.directed('rename_all', direction) ?? outer.directed('rename_all_fields', direction);
  const wholeDefault = own.get('default');
  const skipsNone = (owner ?? definition).attributes.some(({ name }) => name.endsWith('skip_serializing_none'));
  const isTransparent = own.has('transparent');
  const propertyFor = propertyNamer();
  const members = membersOf(syntax.child('FieldDeclarationList'), module.crate.conditions);

  const drafts = members.flatMap((member): Draft[] => {
    const rustName = member.syntax.child('FieldIdentifier')?.word ?? '';
    const here = { ...site, subject: `${site.subject}.${rustName}` };
    const attributes = SerdeAttributes.checked('field', member, traits, here);
    if (attributes.isSkipped || (isTransparent && isPhantom(member.syntax.after(':')))) return [];
    const twin = fieldTwin(member, attributes, here);
    const inherited =
      wholeDefault && (() => fieldGiven(definition, defaultGiven(wholeDefault, site), rustName, site.run));
    const presence = isTransparent ? {} : presenceOf({ member, attributes, twin, traits, inherited, skipsNone }, here);
    const names = attributes.has('flatten')
      ? { name: undefined, aliases: [] }
      : attributes.names((direction) => styledField(rustName, styleFor(direction)), member, here);
    return [
      {
        rustName,
        property: propertyFor(rustName),
        docs: member.docs,
        twin,
        optional: presence.optional,
        presence,
        ...names,
      },
    ];
  });
  const hasOwnOrder = drafts.length < members.length;
  const tag = own.get('tag')?.value;
  if (tag !== undefined)
    drafts.unshift(tagField(tag, own.directed('rename', 'serialize') ?? definition.name, propertyFor(tag)));

  const style = isTransparent ? undefined : bestStyle(drafts, styleFor('serialize'));
  const fields = drafts.map((draft): Field => {
    const { name, aliases, presence } = draft;
    const options = optionsOf({
      name: name !== undefined && !isTransparent && name !== keyUnder(style, draft) && quoted(name),
      aliases: aliases.length > 0 && bracketed('[', aliases.map(quoted)),
      flatten: name === undefined && TRUE,
      ...presenceOptions(presence),
    });
    return { ...draft, options };
  });
  return {
    kind: 'class',
    fields,
    hasOwnOrder,
    options: optionsOf({
      renameAll: style && quoted(style),
      denyUnknownFields: traits.reads && outer.has('deny_unknown_fields') && TRUE,
      transparent: isTransparent && TRUE,
    }),
    literal: (given) => literalOf(definition, fields, given, site),
  };
}
