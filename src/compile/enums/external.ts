import { within } from '../../errors/fault.js';
import type { KeyedFormat, VariantTags } from '../../format/contract.js';
import { nameFinder } from '../../format/variants.js';
import type { EnumLayout } from '../../layout/layout.js';
import { string } from '../../layout/scalars.js';
import { Literal } from '../../wire/literal.js';
import type { Reader } from '../../wire/reader.js';
import { utf8Length } from '../../wire/write-text.js';
import { keyFor, nameLeaf } from '../members.js';
import type { Compiler, ConvertShape, Node, Read, ReadInner, ReadWith } from '../node.js';
import { convertNode } from '../simple-nodes.js';
import { Marks } from './marks.js';
import { notOneVariant, payloadsOf, readPayload, variantFinder, writePayload, wrongForm } from './variant.js';

/** The format frames each variant by its number. */
export function numberedEnum(layout: EnumLayout, tags: VariantTags, compiler: Compiler): Node {
  const { variants, select } = layout;
  const payloads = payloadsOf(layout, compiler);
  const read: ReadWith = (reader, readInner) => {
    const start = reader.pos;
    const index = tags.enter(reader);
    const payload = payloads[index];
    if (payload) reader.descend();
    const value = readPayload(reader, variants[index], payload, start, readInner);
    if (payload) reader.ascend();
    return value;
  };
  return {
    write(writer, value) {
      const index = select(value);
      const payload = payloads[index];
      if (payload) writer.descend();
      const token = tags.open(writer, index);
      writePayload(writer, variants[index], payload, value);
      tags.close?.(writer, token);
      if (payload) writer.ascend();
    },
    read,
    shape: { kind: 'numbered', variants, tags, payloads, readWith: read },
  };
}

/** An enum of unit variants is a conversion of its names, so it can also be a map's key. */
function namesOnly(layout: EnumLayout, text: Node, names: Marks): Node {
  const { variants, select } = layout;
  const find = variantFinder(layout);
  function checkedPlace(value: unknown): number {
    const index = select(value);
    variants[index].unwrap(value);
    return index;
  }
  const converted = convertNode(text, {
    to: (value) => variants[checkedPlace(value)].name,
    from: (name) => variants[find(name)].wrap(undefined),
    bound: variants.reduce((longest, { name }) => Math.max(longest, utf8Length(name)), 0),
  });
  return {
    write: (writer, value) => (names.literals[checkedPlace(value)] as Literal).write(writer),
    read(reader) {
      const start = reader.pos;
      const index = names.take(reader, reader.end);
      if (index < 0) return converted.read(reader);
      try {
        return variants[index].wrap(undefined);
      } catch (thrown) {
        throw within(thrown, undefined, start);
      }
    },
    shape: { ...(converted.shape as ConvertShape), enum: layout },
  };
}

/** An enum with named variants: its closures, and what generated code shares with them. */
export interface NamedParts {
  readonly node: Node;
  readonly payloads: readonly (Node | undefined)[];
  /** The names of the unit variants, and the keys of the others. */
  readonly units: Marks;
  readonly keys: Marks;
  /** Reads the key in the map of an enum that began at `start`, and gives the variant's place. For `other` it takes the data too. */
  readKey(reader: Reader, extent: number, start: number): number;
}

/** A unit variant is its name, and any other a map from its name to its payload. */
export function namedEnum(layout: EnumLayout, format: KeyedFormat, compiler: Compiler): NamedParts {
  const { variants, select } = layout;
  const { map: framing, peek } = format;
  const text = compiler.compile(string);
  const readName = nameLeaf(format).read;
  const find = variantFinder(layout);
  const placeOf = nameFinder(layout);
  const payloads = payloadsOf(layout, compiler);
  const names = variants.map(({ name, payload }) =>
    payload ? keyFor(name, compiler) : Literal.of((writer) => text.write(writer, name)),
  );
  const units = new Marks(names.map((name, index) => (payloads[index] ? undefined : name)));
  const keys = new Marks(names.map((name, index) => payloads[index] && name));

  function expectVariant(name: unknown, withPayload: boolean, start: number): number {
    const index = find(name, start);
    if ((payloads[index] !== undefined) === withPayload) return index;
    throw wrongForm(name, withPayload, start);
  }

  function readKey(reader: Reader, extent: number, start: number): number {
    const known = keys.take(reader, extent);
    if (known >= 0) return known;
    if (!framing.more(reader, extent, 0)) throw notOneVariant(0, start);
    const name = readName(reader);
    const isOther = layout.other !== undefined && placeOf(name) === undefined;
    const index = expectVariant(name, !isOther, start);
    framing.beforeValue?.(reader, extent);
    if (isOther) format.skip(reader);
    return index;
  }

  function readEntry(reader: Reader, start: number, readInner?: ReadInner): unknown {
    reader.descend();
    const extent = framing.enter(reader);
    const index = readKey(reader, extent, start);
    const value = readPayload(reader, variants[index], payloads[index], start, readInner);
    if (framing.more(reader, extent, 1)) throw notOneVariant(2, start);
    framing.leave(reader, extent);
    reader.ascend();
    return value;
  }

  if (payloads.every((payload) => !payload)) {
    // A map may be a newer sender's variant with data: that is `other`, or else the error should name it.
    const readText: Read = (reader) =>
      peek(reader) === 'map' ? variants[select(readEntry(reader, reader.pos))].name : text.read(reader);
    return { node: namesOnly(layout, { ...text, read: readText }, units), payloads, units, keys, readKey };
  }

  const read: ReadWith = (reader, readInner) => {
    const start = reader.pos;
    if (peek(reader) !== 'string') return readEntry(reader, start, readInner);
    const known = units.take(reader, reader.end);
    const index = known < 0 ? expectVariant(text.read(reader), false, start) : known;
    return readPayload(reader, variants[index], undefined, start);
  };

  const node: Node = {
    write(writer, value) {
      const index = select(value);
      const payload = payloads[index];
      if (payload) writer.descend();
      const token = payload ? framing.open(writer, 1) : 0;
      names[index].write(writer);
      writePayload(writer, variants[index], payload, value);
      if (!payload) return;
      framing.close(writer, token);
      writer.ascend();
    },
    read,
    shape: {
      readWith: read,
      kind: 'choice',
      enum: layout,
      variants,
      choices: payloads.map((node, index) => ({
        node,
        framing: names[index].bytes.length + (node ? framing.maxSize(1) : 0),
      })),
    },
  };
  return { node, payloads, units, keys, readKey };
}
