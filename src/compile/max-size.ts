import type { Step } from '../wire/fault.js';
import type { Node } from './node.js';

/** The most bytes that a type can take, or the path to a part of it that has no bound, outermost step first. */
export type Bound = number | Step[];

function combine(parts: readonly Bound[], total: (sizes: number[]) => number): Bound {
  return parts.find((part) => typeof part !== 'number') ?? total(parts as number[]);
}

function measure({ shape }: Node, contentBytes: number, sizeOf: (node: Node, contentBytes?: number) => Bound): Bound {
  switch (shape.kind) {
    case 'leaf': {
      const size = shape.leaf.maxSize(contentBytes);
      return Number.isFinite(size) ? size : [];
    }
    case 'convert':
      return sizeOf(shape.inner, Math.min(contentBytes, shape.conversion.bound ?? contentBytes));
    case 'option':
      return combine([sizeOf(shape.inner)], ([size]) => Math.max(1, size + (shape.framing.some === undefined ? 0 : 1)));
    case 'array': {
      const { container, item, max } = shape;
      if (!Number.isFinite(max)) return [];
      const count = Math.min(max, container.maxCount ?? max);
      return combine([count === 0 ? 0 : sizeOf(item)], ([size]) => container.maxSize(count) + count * size);
    }
    case 'record': {
      const { container, members } = shape;
      const parts = members.map(({ field, key, node, gather }): Bound => {
        const flattened = gather && node.shape.kind === 'option' ? node.shape.inner : node;
        const size = sizeOf(flattened, field.bound);
        if (typeof size !== 'number') return [field.step, ...size];
        return gather ? size - container.maxSize(0) : key.bytes.length + size;
      });
      return combine(parts, (sizes) => sizes.reduce((sum, size) => sum + size, container.maxSize(members.length)));
    }
    case 'numbered':
    case 'choice': {
      const choices =
        shape.kind === 'choice'
          ? shape.choices
          : shape.payloads.map((node, index) => ({ node, framing: shape.tags.maxSize(index) }));
      const parts = choices.map(({ node }) => (node ? sizeOf(node) : 0));
      return combine(parts, (sizes) =>
        sizes.reduce((most, size, index) => Math.max(most, size + choices[index].framing), 0),
      );
    }
    default:
      return [];
  }
}

export function maxSizeOf(root: Node): Bound {
  // A record may be used many times over, at many levels.
  const records = new Map<Node, Bound>();
  function sizeOf(node: Node, contentBytes = Number.POSITIVE_INFINITY): Bound {
    const size = records.get(node) ?? measure(node, contentBytes, sizeOf);
    if (node.shape.kind === 'record') records.set(node, size);
    return size;
  }
  return sizeOf(root);
}
