// The options that `array` and `typedArray` share.

import { compileEmittingArray } from '../codegen/array.js';
import type { Compiler, LeafShape, Node } from '../compile/node.js';
import type { Framing } from '../format/contract.js';
import { wrongLength } from '../layout/checks.js';
import { defineType, invalidType, ownLayout } from '../layout/define.js';
import type { ArrayLayout } from '../layout/layout.js';
import { unknownOptions } from '../layout/option-names.js';
import { integerKindOf } from '../layout/scalars.js';
import { type AnyType, isCount, type NsonType } from '../layout/type.js';
import { MAX_EMPTY_ITEMS, tooLarge } from '../wire/limits.js';
import { Literal } from '../wire/literal.js';
import { type IntegerKind, isBig, nearestNumber, rangeOf } from '../wire/numbers.js';
import { refuseIfKeyed } from './varint.js';

/** How many items an array has, and how that number travels. */
export type ArrayOptions = Pick<ArrayLayout, 'length' | 'max' | 'count'>;

function countKindOf(type: unknown): IntegerKind | undefined {
  const layout = ownLayout(type);
  const isWrapped = layout?.kind === 'convert' && (layout.isVarint || layout.repr);
  const kind = integerKindOf(isWrapped ? layout.inner : type);
  return kind?.[0] === 'u' ? kind : undefined;
}

function leafOf({ shape }: Node): LeafShape {
  return shape.kind === 'convert' ? leafOf(shape.inner) : (shape as LeafShape);
}

function countedBy({ name, leaf }: LeafShape): Framing {
  const maxCount = nearestNumber(rangeOf(name as IntegerKind)[1]);
  const toWire = isBig(name as IntegerKind) ? BigInt : Number;
  return {
    extent: 'count',
    open(writer, count) {
      if (count > maxCount) throw wrongLength(`at most ${maxCount}`, count);
      leaf.write(writer, toWire(count));
      return 0;
    },
    close() {},
    enter(reader) {
      const start = reader.pos;
      const count = nearestNumber(leaf.read(reader));
      if (count > reader.maxBytes + MAX_EMPTY_ITEMS) throw tooLarge(reader.maxBytes, start);
      return count;
    },
    more: (_, count, index) => index < count,
    leave() {},
    maxCount,
    maxSize: (count) => Literal.of((writer) => leaf.write(writer, toWire(count))).bytes.length,
  };
}

function compileCounted(layout: ArrayLayout, compiler: Compiler): Node {
  refuseIfKeyed(compiler.format, 'an array with a count of its own');
  if (compiler.format.keyed) return compileEmittingArray(layout, compiler);
  return compileEmittingArray(layout, compiler, countedBy(leafOf(compiler.compile(layout.count as AnyType))));
}

/** An array with options, for the function `name`. */
export function sizedArray(name: string, item: AnyType, options: ArrayOptions, arrayLike?: boolean): NsonType<never> {
  const [mistake] = unknownOptions(options, ['max', 'length', 'count']);
  if (mistake) return invalidType(`${name}: ${mistake}`);
  const { length, max, count } = options;
  if (!isCount(length ?? 0) || !isCount(max ?? 0) || (length ?? 0) > (max ?? Infinity)) {
    return invalidType(`${name} takes { length } or { max }, a whole number from 0 on`);
  }
  const layout: ArrayLayout = { kind: 'array', compile: compileEmittingArray, item, length, max, arrayLike };
  if (count === undefined) return defineType(layout);
  const kind = countKindOf(count);
  if (!kind) return invalidType(`the count of ${name} is an unsigned integer type, such as u8 or varint(u16)`);
  if (length !== undefined) return invalidType(`${name} with a length has no count; give only one of them`);
  // A wider count is no bound worth stating.
  const most = kind === 'u8' || kind === 'u16' ? Math.min(Number(rangeOf(kind)[1]), max ?? Infinity) : max;
  return defineType({ ...layout, compile: compileCounted, count, max: most });
}
