import type { EnumLayout } from '../../layout/layout.js';
import { BLOCK_CLASSES } from '../../wire/blocks.js';
import { Literal } from '../../wire/literal.js';
import type { Framing, Leaf, PositionalFormat, VariantTags } from '../contract.js';
import { numberFinder } from '../variants.js';
import { binaryLeaf, blockLeaf, counted, type Lengths, stringLeaf } from './lengths.js';

const unit: Leaf<null> = { write() {}, read: () => null, maxSize: () => 0 };

/** No framing at all: for a number of items that both sides know. */
function unframed(count: number): Framing {
  return {
    extent: 'count',
    head: null,
    open: () => 0,
    close() {},
    enter: () => count,
    more: (_, extent, index) => index < extent,
    leave() {},
    maxSize: () => 0,
  };
}

/** What formats without keys or types have in common. `scalars` has the numbers, the bool and the char. */
export function positional(
  scalars: Readonly<Record<string, Leaf>>,
  lengths: Lengths,
): Pick<PositionalFormat, 'keyed' | 'tuple' | 'leaves' | 'sequence' | 'map' | 'option'> {
  const leaves: Record<string, Leaf> = { ...scalars, unit, string: stringLeaf(lengths), binary: binaryLeaf(lengths) };
  for (const [Class, kind] of BLOCK_CLASSES) {
    const { width } = scalars[kind];
    if (width) leaves[Class.name] = blockLeaf(lengths, Class, width.littleEndian);
  }
  const framing = counted(lengths);
  return {
    keyed: false,
    tuple: unframed,
    leaves,
    sequence: framing,
    map: framing,
    option: { none: 0, some: 1, takeNone: (reader) => !reader.flag() },
  };
}

/** Each variant begins with its number, which `leaf` writes. */
export function numberedBy(layout: EnumLayout, numbers: readonly unknown[], leaf: Leaf): VariantTags {
  const tags = numbers.map((number) => Literal.of((writer) => leaf.write(writer, number)));
  const find = numberFinder(layout, numbers);
  return {
    literals: tags,
    open(writer, index) {
      tags[index].write(writer);
      return 0;
    },
    enter(reader) {
      const start = reader.pos;
      return find(leaf.read(reader), start);
    },
    maxSize: (index) => tags[index].bytes.length,
  };
}
