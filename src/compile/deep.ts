// Below `SHALLOW` levels, a type that contains itself runs as closures that count their use of the call stack.
// The count follows the declaration alone, so the deepest value is the same in every engine, cold or warm.

import type { FieldLayout, StructLayout } from '../layout/layout.js';
import { layoutOf, type ResolvedLayout } from '../layout/resolve.js';
import type { AnyType } from '../layout/type.js';
import { flattenedLayout } from './flatten/variants.js';
import { costOf } from './memory.js';
import type { Node } from './node.js';

export type Direction = 'read' | 'write';

/** Bytes of call stack, measured in V8's interpreter. Writing never counts less, so what is written can be read. */
export type StackUse = Readonly<Record<Direction, number>>;

export const stackUse = (read: number, write = read): StackUse => ({ read, write });

const BY_KIND: Record<string, StackUse | undefined> = {
  struct: stackUse(540),
  option: stackUse(115),
  convert: stackUse(140),
  array: stackUse(460),
  map: stackUse(300, 580),
  enum: stackUse(200),
  // Optimised code may take the trial of variants into each frame, so writing leaves room for that.
  untaggedEnum: stackUse(200, 440),
  externalEnum: stackUse(580),
  dynamic: stackUse(220),
};
const FLATTENED = stackUse(0, 440);
/** For a value that is held until a flattened enum knows its variant. */
const HELD = stackUse(600);
/** Reading allows a little more, because the count begins at another level if the types were compiled in another order. */
const READING_MARGIN = 8192;

function stackUseOf(layout: ResolvedLayout): StackUse | undefined {
  if (layout.kind !== 'enum' || layout.tagging.tag !== undefined) return BY_KIND[layout.kind];
  return layout.tagging.untagged ? BY_KIND.untaggedEnum : BY_KIND.externalEnum;
}

function flattenedKind(field: FieldLayout): string | undefined {
  return field.flatten ? flattenedLayout(field).kind : undefined;
}

/** What a field takes besides its type. */
export function stackUseOfField({ fields }: StructLayout, field: FieldLayout): StackUse | undefined {
  if (!field.flatten) return field.optional ? BY_KIND.option : undefined;
  if (fields.some((other) => flattenedKind(other) === 'enum')) return HELD;
  return flattenedKind(field) === 'struct' ? FLATTENED : undefined;
}

/** One use of a type, in bytes of call stack from the root of the compilation. */
export interface StackPlace {
  /** Where its parts begin. */
  readonly inner: number;
  /** A layout is compiled once. Any later use lies this much deeper than the first, and adds that to the count. */
  readonly shift: number;
  /** What must still fit on top of the count. */
  readonly needed: number;
}

/** Gives the function that places each use of a type which begins at `start`. */
export function stackPlacer(direction: Direction): (type: AnyType, start: number) => StackPlace {
  const starts = new Map<ResolvedLayout, number>();
  return (type, start) => {
    const layout = layoutOf(type);
    if (layout.kind === 'scalar' || !starts.has(layout)) starts.set(layout, start);
    const first = starts.get(layout) as number;
    const own = stackUseOf(layout)?.[direction] ?? 0;
    return { inner: start + own, shift: start - first, needed: first - (direction === 'read' ? READING_MARGIN : 0) };
  };
}

/** The same node, which adds to the count while it runs. */
export function counting(node: Node, { shift, needed }: StackPlace): Node {
  const { shape } = node;
  const target = (): Node => (shape.kind === 'open' && shape.target) || node;
  return {
    write(writer, value) {
      writer.useStack(shift, needed);
      try {
        target().write(writer, value);
      } finally {
        writer.stack -= shift;
      }
    },
    read(reader) {
      if (shape.kind === 'open') reader.spend(costOf(target()));
      reader.useStack(shift, needed);
      try {
        return target().read(reader);
      } finally {
        reader.stack -= shift;
      }
    },
    shape,
  };
}
