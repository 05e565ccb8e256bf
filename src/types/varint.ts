import type { Compiler, Node } from '../compile/node.js';
import { leafNode } from '../compile/simple-nodes.js';
import { Fault, malformed } from '../errors/fault.js';
import type { Leaf, WireFormat } from '../format/contract.js';
import { defineType, invalidType, memoized, ownLayout } from '../layout/define.js';
import type { ScalarLayout } from '../layout/layout.js';
import { integerKindOf } from '../layout/scalars.js';
import type { NsonType } from '../layout/type.js';
import { maxLeb128Size, readBigLeb128, readLeb128, writeBigLeb128, writeLeb128 } from '../wire/leb128.js';

/** Each number has one form, so that equal values have equal bytes, as signed messages need. */
function shortestLeaf(bits: number): Leaf {
  const read = bits > 32 ? readBigLeb128 : readLeb128;
  return {
    write: bits > 32 ? writeBigLeb128 : writeLeb128,
    read(reader) {
      const start = reader.pos;
      const value = read(reader, bits);
      if (reader.pos - start > 1 && reader.bytes[reader.pos - 1] === 0)
        throw malformed(`expected the shortest form of the varint ${value}, found a longer one`, start);
      return value;
    },
    maxSize: () => maxLeb128Size(bits),
  };
}

const same = (value: unknown): unknown => value;

/** Throws the fault for a format whose values describe themselves, and so has no place for bare bytes. */
export function refuseIfKeyed(format: WireFormat, what: string): void {
  if (!format.keyed || format.traits.isJson) return;
  const remedy = 'use a format without keys, the plain type, or byFormat({ readable, compact })';
  throw new Fault('INVALID_SCHEMA', `${format.name} cannot carry ${what}; ${remedy}`);
}

const varintOf = /* @__PURE__ */ memoized((inner) => {
  const kind = integerKindOf(inner);
  if (kind?.[0] !== 'u') return invalidType<never>('varint takes u8, u16, u32, u64 or u128');
  return defineType<never>({
    kind: 'convert',
    isOneToOne: true,
    inner,
    isVarint: true,
    to: same,
    from: same,
    compile(_: unknown, { format }: Compiler): Node {
      refuseIfKeyed(format, 'a varint');
      return leafNode(kind, (ownLayout(inner) as ScalarLayout).check, shortestLeaf(Number(kind.slice(1))));
    },
  });
});

/** An unsigned integer as LEB128, for formats without keys: `varint(u16)` is Solana's `ShortU16`. */
export function varint<T extends number | bigint>(type: NsonType<T>): NsonType<T> {
  return varintOf(type);
}
