import { Fault, within } from '../errors/fault.js';
import type { Leaf, OptionFraming } from '../format/contract.js';
import type { Check } from '../layout/layout.js';
import { OBJECT } from '../wire/memory-costs.js';
import { type IntegerKind, rangeOf } from '../wire/numbers.js';
import { costOf, scalarCost } from './memory.js';
import type { Conversion, LeafShape, Node, OptionShape, Write } from './node.js';

/** Spares the commonest values the call of their check. For all others, the check itself decides. */
function checkedWriter(name: string, check: Check, { write }: Leaf): Write {
  if (!/^[ui](8|16|32)$/.test(name)) {
    const [isText, isDouble, isBool] = [name === 'string', name === 'f64', name === 'bool'];
    return (writer, value) => {
      if (
        !(typeof value === 'string'
          ? isText
          : typeof value === 'number'
            ? isDouble
            : typeof value === 'boolean' && isBool)
      )
        check(value);
      write(writer, value);
    };
  }
  const [min, max] = rangeOf(name as IntegerKind) as number[];
  return (writer, value) => {
    if (!(typeof value === 'number' && value >= min && value <= max && (value | 0) === value)) check(value);
    write(writer, value);
  };
}

export function leafNode(name: string, check: Check, leaf: Leaf): Node {
  const shape: LeafShape = { kind: 'leaf', name, check, leaf, cost: scalarCost(name) };
  return { write: checkedWriter(name, check, leaf), read: leaf.read, shape };
}

export function convertNode(inner: Node, conversion: Conversion): Node {
  const { to, from } = conversion;
  const cost = conversion.cost ?? costOf(inner) + (conversion.isOneToOne ? 0 : OBJECT);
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
    shape: { kind: 'convert', inner, conversion, cost },
  };
}

/** Passes on what an option held at `start`, unless the wire marked it as some and it would be taken for none. */
export function held({ framing, empty }: OptionShape, value: unknown, start: number): unknown {
  if (framing.some === undefined || (value !== undefined && value !== empty)) return value;
  throw new Fault('INVALID_VALUE', `Some(${value}) would be taken for None; use option(T, { boxed: true })`, start);
}

export function optionNode(inner: Node, framing: OptionFraming, empty: null | undefined, boxed?: boolean): Node {
  const { none, some, takeNone } = framing;
  const cost = costOf(inner);
  const { write, read } = inner;
  const guarded = boxed && some === undefined;
  const shape: OptionShape = { kind: 'option', inner, framing, empty, guarded };
  return {
    write(writer, value) {
      const start = writer.pos;
      if (value === undefined || value === empty) return writer.byte(none);
      if (some !== undefined) writer.byte(some);
      write(writer, value);
      if (guarded && writer.bytes[start] === none) throw someAsNone();
    },
    read(reader) {
      const start = reader.pos;
      if (takeNone(reader)) return empty;
      reader.spend(cost);
      return held(shape, read(reader), start);
    },
    shape,
  };
}

/** What a missing key reads as, if the node is an option or a conversion of one. */
export function noneOf({ shape }: Node): (() => unknown) | undefined {
  if (shape.kind === 'option') return shape.empty === null ? () => null : undefined;
  if (shape.kind !== 'convert') return undefined;
  const inner = noneOf(shape.inner);
  return inner && (() => shape.conversion.from(inner()));
}

/** The fault for a boxed option whose value would be read as none. */
export function someAsNone(): Fault {
  return new Fault('INVALID_VALUE', 'this format writes { some: null } as null; use an optional field or a variant');
}
