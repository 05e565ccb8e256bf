import { describe } from '../../errors/describe.js';
import { within } from '../../errors/fault.js';
import type { KeyedFormat } from '../../format/contract.js';
import { defineType } from '../../layout/define.js';
import type { EnumLayout, FieldLayout, Layout, StructLayout, VariantLayout } from '../../layout/layout.js';
import { layoutOf } from '../../layout/resolve.js';
import { string, unit } from '../../layout/scalars.js';
import { type AnyType } from '../../layout/type.js';
import type { Reader } from '../../wire/reader.js';
import { utf8Length } from '../../wire/write-text.js';
import { Entries } from '../entries.js';
import { missingKey, nameLeaf } from '../members.js';
import type { Compiler, Node, ReadWith } from '../node.js';
import { readPayload, variantFinder, writePayload } from './variant.js';

function madeUpField(name: string, type: AnyType, get: (payload: unknown) => unknown): FieldLayout {
  return { property: undefined, name, step: undefined, type, access: { get, set() {} } };
}

/** A struct whose value is the payload itself, held by the field `held`. */
function wrapper(name: string, tag: FieldLayout, held?: FieldLayout): StructLayout {
  return {
    kind: 'struct',
    name,
    fields: held ? [tag, { ...held, property: 'payload' }] : [tag],
    check() {},
    create: (fields) => ('payload' in fields ? fields.payload : null),
  };
}

/** The tag stands among the payload's own keys. `outer` has the conversions around it, which may lead in a circle. */
function internalLayout(name: string, tag: FieldLayout, payload?: AnyType, outer: Layout[] = []): Layout | undefined {
  if (!payload) return wrapper(name, tag);
  const layout = layoutOf(payload);
  if (layout.kind === 'scalar' && layout.name === 'unit') return wrapper(name, tag);
  if (layout.kind === 'convert' && !outer.includes(layout)) {
    const inner = internalLayout(name, tag, layout.inner, [...outer, layout]);
    // Another form of the type would have no tag.
    const { to, from, struct, cost } = layout;
    return inner && { kind: 'convert', inner: defineType(inner), to, from, struct, cost };
  }
  if (layout.kind === 'struct' && !layout.tuple) return { ...layout, fields: [tag, ...layout.fields] };
  if (layout.kind === 'map') return wrapper(name, tag, { ...madeUpField('', payload, (map) => map), flatten: true });
  return undefined;
}

/** The tag and the payload stand side by side. */
function adjacentStruct(name: string, tag: FieldLayout, content: string, { payload }: VariantLayout): StructLayout {
  if (payload)
    return wrapper(
      name,
      tag,
      madeUpField(content, payload, (value) => value),
    );
  return wrapper(name, tag, { ...madeUpField(content, unit, () => undefined), optional: true });
}

/** serde writes an adjacent tag as a unit variant, which is its name except where the format numbers variants. */
function tagAsUnitVariant(layout: EnumLayout): AnyType {
  const variants = layout.variants.map((variant) => ({
    ...variant,
    payload: undefined,
    unwrap() {},
    wrap: () => variant.name,
  }));
  return defineType({ ...layout, tagging: {}, variants, select: variantFinder(layout) });
}

/** The struct that a variant travels as, with its tag. There is none if an internal tag has no keys to stand among. */
export function variantStruct(layout: EnumLayout, variant: VariantLayout, tagType: AnyType): AnyType | undefined {
  const { tag, content } = layout.tagging;
  const { denyUnknownFields } = layout;
  const tagField = { ...madeUpField(tag as string, tagType, () => variant.name), bound: utf8Length(variant.name) };
  const struct =
    content === undefined
      ? internalLayout(layout.name, tagField, variant.payload)
      : { ...adjacentStruct(layout.name, tagField, content, variant), denyUnknownFields };
  return struct && defineType(struct);
}

/** Internal and adjacent tagging. Each variant is an ordinary struct, and a look ahead for the tag chooses one. */
export function taggedEnum(layout: EnumLayout, tag: string, format: KeyedFormat, compiler: Compiler): Node {
  const { variants, select } = layout;
  const { content } = layout.tagging;
  const { map: framing, jump } = format;
  const names = nameLeaf(format);
  const find = variantFinder(layout);
  const tagType = content !== undefined && format.variants ? tagAsUnitVariant(layout) : string;
  const readTag = compiler.compile(tagType).read;

  const structs = variants.map((variant) => {
    const struct = variantStruct(layout, variant, tagType);
    if (struct) return compiler.compile(struct);
    compiler.compile(variant.payload as AnyType);
    const remedy = 'give it a class, a struct or a record, or add content for adjacent tagging';
    return compiler.refuse(`the variant ${describe(variant.name)} has no keys for the tag to stand among; ${remedy}`);
  });

  function lookAhead(reader: Reader): number {
    const bookmark = reader.bookmark();
    let name: unknown;
    let nameAt = 0;
    reader.descend();
    const entries = new Entries(reader, framing, names, framing.enter(reader));
    // To the end, because the last of a repeated key wins.
    while (entries.next()) {
      try {
        if (entries.name === tag) {
          nameAt = reader.pos;
          name = readTag(reader);
        } else {
          jump(reader);
        }
      } catch (thrown) {
        throw within(thrown, entries.name);
      }
    }
    reader.returnTo(bookmark);
    if (name === undefined) throw within(missingKey(tag, reader.pos), tag);
    return find(name, nameAt);
  }

  const read: ReadWith = (reader, readInner) => {
    const index = lookAhead(reader);
    return readPayload(reader, variants[index], structs[index], reader.pos, readInner);
  };

  return {
    write(writer, value) {
      const index = select(value);
      writePayload(writer, variants[index], structs[index], value);
    },
    read,
    shape: { kind: 'choice', variants, readWith: read, choices: structs.map((node) => ({ node, framing: 0 })) },
  };
}
