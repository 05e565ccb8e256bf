import { mismatch } from '../errors/fault.js';
import { numberFitter, VIEW_KINDS, type ViewKind } from '../wire/numbers.js';
import type { Reader } from '../wire/reader.js';
import type { KeyedFormat, Leaf, Width } from './contract.js';
import { numberLeafOf } from './width.js';

/** A table of tags, the other way round. */
export function namesByTag<Name extends string>(tags: Readonly<Record<Name, number>>): (Name | undefined)[] {
  const names: Name[] = [];
  for (const name of Object.keys(tags) as Name[]) names[tags[name]] = name;
  return names;
}

/** A tagged leaf that reads nothing but its own tag. */
export function exactLeaf(name: string, width: Width, peek: KeyedFormat['peek']): Leaf {
  return numberLeafOf(width, (reader) => {
    throw mismatch(name, peek(reader), reader.pos);
  });
}

/** The numbers and the bool of a format that gives each a tag. Any integer reads into any number, a float into a float. */
export function taggedScalars(
  tags: Readonly<Record<ViewKind | 'bool', number>>,
  littleEndian: boolean,
  peek: KeyedFormat['peek'],
): Record<string, Leaf> {
  const leaves: Record<string, Leaf> = {
    bool: exactLeaf('bool', { tag: tags.bool, kind: 'bool', littleEndian }, peek),
  };
  for (const kind of VIEW_KINDS) {
    const fit = numberFitter(kind);
    const accepted = kind[0] === 'f' ? /^[uif]\d/ : /^[ui]\d/;
    leaves[kind] = numberLeafOf({ tag: tags[kind], kind, littleEndian }, (reader: Reader) => {
      const start = reader.pos;
      const found = peek(reader);
      if (!accepted.test(found)) throw mismatch(kind, found, start);
      return fit(leaves[found].read(reader) as number | bigint, start);
    });
  }
  return leaves;
}
