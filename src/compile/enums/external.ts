import type { KeyedFormat, VariantTags } from '../../format/contract.js';
import type { EnumLayout } from '../../layout/layout.js';
import { string } from '../../layout/scalars.js';
import { Literal } from '../../wire/literal.js';
import type { Reader } from '../../wire/reader.js';
import { utf8Length } from '../../wire/write-text.js';
import { keyFor, nameLeaf } from '../members.js';
import type { Compiler, Node, Read, ReadInner, ReadWith } from '../node.js';
import { convertNode } from '../simple-nodes.js';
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
function namesOnly(layout: EnumLayout, text: Node): Node {
  const { variants, select } = layout;
  const find = variantFinder(layout);
  return convertNode(text, {
    to(value) {
      const variant = variants[select(value)];
      variant.unwrap(value);
      return variant.name;
    },
    from: (name) => variants[find(name)].wrap(undefined),
    bound: variants.reduce((longest, { name }) => Math.max(longest, utf8Length(name)), 0),
  });
}

/** A unit variant is its name, and any other a map from its name to its payload. */
export function namedEnum(layout: EnumLayout, format: KeyedFormat, compiler: Compiler): Node {
  const { variants, select } = layout;
  const { map: framing, peek } = format;
  const text = compiler.compile(string);
  const readName = nameLeaf(format).read;
  const find = variantFinder(layout);
  const payloads = payloadsOf(layout, compiler);
  const names = variants.map(({ name, payload }) =>
    payload ? keyFor(name, compiler) : Literal.of((writer) => text.write(writer, name)),
  );

  function expectVariant(name: unknown, withPayload: boolean, start: number): number {
    const index = find(name, start);
    if ((payloads[index] !== undefined) === withPayload) return index;
    throw wrongForm(name, withPayload, start);
  }

  function readEntry(reader: Reader, start: number, readInner?: ReadInner): unknown {
    reader.descend();
    const extent = framing.enter(reader);
    if (!framing.more(reader, extent, 0)) throw notOneVariant(0, start);
    const index = expectVariant(readName(reader), true, start);
    framing.beforeValue?.(reader, extent);
    const value = readPayload(reader, variants[index], payloads[index], start, readInner);
    if (framing.more(reader, extent, 1)) throw notOneVariant(2, start);
    framing.leave(reader, extent);
    reader.ascend();
    return value;
  }

  if (payloads.every((payload) => !payload)) {
    // A map can only fail here, but it may be a newer sender's variant with data, and the error should name that.
    const readText: Read = (reader) => (peek(reader) === 'map' ? readEntry(reader, reader.pos) : text.read(reader));
    return namesOnly(layout, { ...text, read: readText });
  }

  const read: ReadWith = (reader, readInner) => {
    const start = reader.pos;
    if (peek(reader) !== 'string') return readEntry(reader, start, readInner);
    return readPayload(reader, variants[expectVariant(text.read(reader), false, start)], undefined, start);
  };

  return {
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
      variants,
      choices: payloads.map((node, index) => ({
        node,
        framing: names[index].bytes.length + (node ? framing.maxSize(1) : 0),
      })),
    },
  };
}
