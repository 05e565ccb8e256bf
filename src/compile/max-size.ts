import type { Step } from '../errors/fault.js';
import type { Node, Shape } from './node.js';

/** The first part of a type that has no bound. */
export interface Unbounded {
  readonly shape: Shape;
  /** Where it lies in a value, outermost step first. An array's first item stands for all. */
  readonly steps: readonly Step[];
  /** The names of the variants on the way there, which the steps do not show. */
  readonly variants: readonly string[];
}

/** The most bytes that a type can take, or why there is no such number. */
export type Bound = number | Unbounded;

const unbounded = (shape: Shape): Unbounded => ({ shape, steps: [], variants: [] });

function below(step: Step, bound: Bound, ...variants: string[]): Bound {
  if (typeof bound === 'number') return bound;
  return { shape: bound.shape, steps: [step, ...bound.steps], variants: [...variants, ...bound.variants] };
}

function combine(parts: readonly Bound[], total: (sizes: number[]) => number): Bound {
  return parts.find((part) => typeof part !== 'number') ?? total(parts as number[]);
}

function measure({ shape }: Node, contentBytes: number, sizeOf: (node: Node, contentBytes?: number) => Bound): Bound {
  switch (shape.kind) {
    case 'leaf': {
      const size = shape.leaf.maxSize(contentBytes);
      return Number.isFinite(size) ? size : unbounded(shape);
    }
    case 'convert':
      return sizeOf(shape.inner, Math.min(contentBytes, shape.conversion.bound ?? contentBytes));
    case 'option':
      return combine([sizeOf(shape.inner)], ([size]) => Math.max(1, size + (shape.framing.some === undefined ? 0 : 1)));
    case 'array': {
      const { framing, item, max } = shape;
      if (!Number.isFinite(max)) return unbounded(shape);
      const count = Math.min(max, framing.maxCount ?? max);
      return combine([count === 0 ? 0 : below(0, sizeOf(item))], ([size]) => framing.maxSize(count) + count * size);
    }
    case 'struct': {
      const { framing, members } = shape;
      const parts = members.map(({ field, key, node, gather }): Bound => {
        const flattened = gather && node.shape.kind === 'option' ? node.shape.inner : node;
        const size = sizeOf(flattened, field.bound);
        if (typeof size !== 'number') return below(field.step, size);
        return gather ? Math.max(0, size - framing.maxSize(0)) : key.bytes.length + size;
      });
      return combine(parts, (sizes) => sizes.reduce((sum, size) => sum + size, framing.maxSize(members.length)));
    }
    case 'numbered':
    case 'choice': {
      const choices =
        shape.kind === 'choice'
          ? shape.choices
          : shape.payloads.map((node, index) => ({ node, framing: shape.tags.maxSize(index) }));
      const parts = shape.variants.map(({ name, step }, index) => {
        const { node } = choices[index];
        return node ? below(step, sizeOf(node), name) : 0;
      });
      return combine(parts, (sizes) =>
        sizes.reduce((most, size, index) => Math.max(most, size + choices[index].framing), 0),
      );
    }
    default:
      return unbounded(shape);
  }
}

export function maxSizeOf(root: Node): Bound {
  // A struct may be used many times over, at many levels.
  const structs = new Map<Node, Bound>();
  function sizeOf(node: Node, contentBytes = Number.POSITIVE_INFINITY): Bound {
    const size = structs.get(node) ?? measure(node, contentBytes, sizeOf);
    if (node.shape.kind === 'struct') structs.set(node, size);
    return size;
  }
  return sizeOf(root);
}
