import { mismatch } from '../errors/fault.js';
import type { DynamicLayout } from '../layout/layout.js';
import { POINTER } from '../wire/memory-costs.js';
import { costOf } from './memory.js';
import type { Compiler, Node } from './node.js';

/** The value chooses its type when writing, and the bytes do when reading. */
export function compileDynamic({ members, classify, makeArray }: DynamicLayout, compiler: Compiler): Node {
  const { format } = compiler;
  if (!format.keyed)
    return compiler.refuse(`${format.name} does not describe its values, so it cannot carry dynamic; declare a type`);
  const nodes = new Map(Object.entries(members).map(([kind, type]) => [kind, compiler.compile(type)]));
  return {
    write: (writer, value) => (nodes.get(classify(value)) as Node).write(writer, value),
    read(reader) {
      const found = format.peek(reader);
      const node = nodes.get(found);
      if (!node) {
        const readArray = format.ownArrays?.[found];
        if (readArray) return makeArray(readArray(reader));
        throw mismatch('a value that dynamic can hold', found, reader.pos);
      }
      // Even a null counts, which leaves room for the copy that `toPlain` makes.
      reader.spend(costOf(node) || POINTER);
      return node.read(reader);
    },
    shape: { kind: 'open' },
  };
}
