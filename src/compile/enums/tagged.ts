import { within } from '../../errors/fault.js';
import type { Framing, KeyedFormat } from '../../format/contract.js';
import { defineType } from '../../layout/define.js';
import type { EnumLayout, Layout } from '../../layout/layout.js';
import { layoutOf } from '../../layout/resolve.js';
import { string } from '../../layout/scalars.js';
import { type AnyType } from '../../layout/type.js';
import { Literal } from '../../wire/literal.js';
import type { Bookmark, Reader } from '../../wire/reader.js';
import { Entries } from '../entries.js';
import { keyFor, missingKey, nameLeaf } from '../members.js';
import type { Compiler, Node, ReadWith } from '../node.js';
import { Marks } from './marks.js';
import { rereading } from './rereading.js';
import { readPayload, spendOnVariant, variantFinder, writePayload } from './variant.js';
import { noKeys, tagAsUnitVariant, variantStruct } from './variant-struct.js';

/** An enum with a tag: its closures, and what generated code shares with them. */
export interface TaggedParts {
  readonly node: Node;
  readonly framing: Framing;
  readonly structs: readonly Node[];
  readonly key: Literal;
  readonly names: Marks;
  /** Goes up whenever a variant's struct meets a tag that may not be its own. */
  readonly doubts: { count: number };
  /** The place of the variant that the map's first entry names, or -1. The reader stays where it is. */
  guess(reader: Reader): number;
  /** Gives the enum's value after all, when reading the guessed variant has failed or raised a doubt. */
  confirm(reader: Reader, start: number, formatState: number, guessed: number, value: unknown, fault: unknown): unknown;
}

/** The tag in one variant's struct. Its bytes are known, and any others raise a doubt. */
function ownTag(anyTag: Node, name: Literal, doubts: TaggedParts['doubts']): Node {
  return {
    write: (writer) => name.write(writer),
    read(reader) {
      if (reader.formatState === 0 && name.take(reader, reader.end)) return undefined;
      doubts.count++;
      return anyTag.read(reader);
    },
    shape: anyTag.shape,
  };
}

/**
 * Internal and adjacent tagging. Each variant is an ordinary struct. A tag that comes first is taken at its word, and
 * checked by a look ahead only if the struct fails or meets another tag. Otherwise the look ahead chooses the struct.
 * `refineTag` sees the node of each variant's tag, and may put one that behaves alike in its place.
 */
export function taggedEnum(
  layout: EnumLayout,
  tag: string,
  format: KeyedFormat,
  compiler: Compiler,
  refineTag: (node: Node, name: Literal) => Node,
): TaggedParts {
  const { variants, select } = layout;
  const { content } = layout.tagging;
  const { map: framing, jump } = format;
  const names = nameLeaf(format);
  const find = variantFinder(layout);
  const tagType = content !== undefined && format.variants ? tagAsUnitVariant(layout) : string;
  const anyTag = compiler.compile(tagType);
  const key = keyFor(tag, compiler);
  const literals = variants.map(({ name }) => Literal.of((writer) => anyTag.write(writer, name)));
  const marks = new Marks(literals);
  const doubts = { count: 0 };

  const structs = variants.map((variant, index) => {
    const compile = (): Node => refineTag(ownTag(anyTag, literals[index], doubts), literals[index]);
    const struct = variantStruct(layout, variant, defineType({ ...layoutOf(tagType), compile } as Layout));
    if (struct) return compiler.compile(struct);
    compiler.compile(variant.payload as AnyType);
    return compiler.refuse(noKeys(layout, variant));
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
          name = anyTag.read(reader);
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

  function guess(reader: Reader): number {
    const { pos, formatState } = reader;
    reader.descend();
    const extent = framing.enter(reader);
    const index = key.take(reader, extent) ? marks.take(reader, extent) : -1;
    reader.ascend();
    reader.pos = pos;
    reader.formatState = formatState;
    return index;
  }

  const readWith: ReadWith = (reader, readInner) => {
    const index = lookAhead(reader);
    return readPayload(reader, variants[index], structs[index], reader.pos, readInner);
  };

  const confirm: TaggedParts['confirm'] = (reader, start, formatState, guessed, value, fault) => {
    const after = reader.bookmark();
    const before: Bookmark = [start, reader.depth, formatState, reader.emptyItems];
    reader.returnTo(before);
    if (lookAhead(reader) === guessed) {
      if (fault !== undefined) throw fault;
      reader.returnTo(after);
      return value;
    }
    jump(reader);
    const size = reader.pos - start;
    reader.returnTo(before);
    return rereading(reader, size, () => readWith(reader));
  };

  const node: Node = {
    write(writer, value) {
      const index = select(value);
      writePayload(writer, variants[index], structs[index], value);
    },
    read(reader) {
      const guessed = guess(reader);
      const index = guessed < 0 ? lookAhead(reader) : guessed;
      const { pos, depth, formatState } = reader;
      const { count } = doubts;
      let value: unknown;
      let fault: unknown;
      try {
        spendOnVariant(reader, structs[index]);
        value = structs[index].read(reader);
        value = variants[index].wrap(value);
        if (guessed < 0 || doubts.count === count) return value;
      } catch (thrown) {
        fault = within(thrown, variants[index].step, pos);
        if (guessed < 0) throw fault;
      }
      reader.depth = depth;
      return confirm(reader, pos, formatState, index, value, fault);
    },
    shape: { kind: 'choice', enum: layout, variants, readWith, choices: structs.map((node) => ({ node, framing: 0 })) },
  };
  return { node, framing, structs, key, names: marks, doubts, guess, confirm };
}
