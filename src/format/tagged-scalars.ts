import { mismatch } from '../errors/fault.js';
import { numberFitter, VIEW_KINDS, type ViewKind } from '../wire/numbers.js';
import type { Reader } from '../wire/reader.js';
import type { FixedWidth, Keyed, Leaf } from './contract.js';
import { fixedLeaf } from './fixed-width.js';

/** A tagged leaf that reads nothing but its own tag. */
export function exactLeaf(name: string, fixed: FixedWidth, peek: Keyed['peek']): Leaf {
  return fixedLeaf(fixed, (reader) => {
    throw mismatch(name, peek(reader), reader.pos);
  });
}

/** The numbers and the bool of a format that gives each a tag. Any integer reads into any number, a float into a float. */
export function taggedScalars(
  tags: Readonly<Record<ViewKind | 'bool', number>>,
  littleEndian: boolean,
  peek: Keyed['peek'],
): Record<string, Leaf> {
  const leaves: Record<string, Leaf> = {
    bool: exactLeaf('bool', { tag: tags.bool, kind: 'bool', littleEndian }, peek),
  };
  for (const kind of VIEW_KINDS) {
    const fit = numberFitter(kind);
    const accepted = kind[0] === 'f' ? /^[uif]\d/ : /^[ui]\d/;
    leaves[kind] = fixedLeaf({ tag: tags[kind], kind, littleEndian }, (reader: Reader) => {
      const start = reader.pos;
      const found = peek(reader);
      if (!accepted.test(found)) throw mismatch(kind, found, start);
      return fit(leaves[found].read(reader) as number | bigint, start);
    });
  }
  return leaves;
}
