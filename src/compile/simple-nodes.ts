import { ABSENT } from '../layout/instances.js';
import type { Check } from '../layout/layout.js';
import { within } from '../wire/fault.js';
import type { Leaf, OptionFraming } from './format.js';
import type { Conversion, Node } from './node.js';

export function leafNode(name: string, check: Check, leaf: Leaf): Node {
  const { write, read } = leaf;
  return {
    write(writer, value) {
      check(value);
      write(writer, value);
    },
    read,
    shape: { kind: 'leaf', name, check, leaf },
  };
}

export function convertNode(inner: Node, conversion: Conversion): Node {
  const { to, from } = conversion;
  const { write, read } = inner;
  return {
    write: (writer, value) => write(writer, to(value)),
    read(reader) {
      const start = reader.pos;
      const value = read(reader);
      try {
        return from(value);
      } catch (thrown) {
        throw within(thrown, undefined, start);
      }
    },
    shape: { kind: 'convert', inner, conversion },
  };
}

export function optionNode(inner: Node, framing: OptionFraming, empty: null | typeof ABSENT): Node {
  const { none, some, takeNone } = framing;
  const { write, read } = inner;
  return {
    write(writer, value) {
      if (value === undefined || value === empty) return writer.byte(none);
      if (some !== undefined) writer.byte(some);
      write(writer, value);
    },
    read: (reader) => (takeNone(reader) ? empty : read(reader)),
    shape: { kind: 'option', inner, framing, empty },
  };
}

/** What a missing key reads as, if the node is an option or a conversion of one. */
export function noneOf({ shape }: Node): (() => unknown) | undefined {
  if (shape.kind === 'option') return shape.empty === ABSENT ? undefined : () => null;
  if (shape.kind !== 'convert') return undefined;
  const inner = noneOf(shape.inner);
  return inner && (() => shape.conversion.from(inner()));
}
