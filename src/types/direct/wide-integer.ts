import { directNode } from '../../codegen/direct.js';
import type { Compiler, Node } from '../../compile/node.js';
import { convertNode } from '../../compile/simple-nodes.js';
import type { NumberAccess, Width } from '../../format/contract.js';
import type { ConvertLayout } from '../../layout/layout.js';
import { loadHalves, storeHalves } from '../../wire/halves.js';

/** A conversion to an integer of 64 or 128 bits, in terms of numbers. */
export interface WideInteger {
  readonly name: string;
  /** Safe integers between which the inner type and `fromNumber` take every integer. */
  readonly min: number;
  readonly max: number;
  /** Gives an integer, or throws as the conversion does. */
  toNumber(value: unknown): number;
  fromNumber(integer: number): unknown;
}

function inHalves({ tag, littleEndian }: Width): NumberAccess {
  const tagSize = tag === undefined ? 0 : 1;
  return {
    write(writer, value) {
      writer.reserve(9);
      const { view, pos } = writer;
      if (tag !== undefined) view.setUint8(pos, tag);
      storeHalves(view, pos + tagSize, value, littleEndian);
      writer.pos = pos + tagSize + 8;
    },
    read(reader) {
      const { view, pos } = reader;
      if (tagSize + 8 > reader.end - pos) return Number.NaN;
      if (tag !== undefined && (reader.formatState !== 0 || view.getUint8(pos) !== tag)) return Number.NaN;
      reader.pos = pos + tagSize + 8;
      return loadHalves(view, pos + tagSize, littleEndian);
    },
  };
}

/** Compiles such a conversion, so that it needs no bigint in between. */
export function compileWideInteger(layout: ConvertLayout, compiler: Compiler, form: WideInteger): Node {
  const { name, min, max, toNumber, fromNumber } = form;
  const inner = compiler.compile(layout.inner);
  const general = convertNode(inner, layout);
  const leaf = inner.shape.kind === 'leaf' ? inner.shape.leaf : undefined;
  const access = leaf?.width ? inHalves(leaf.width) : leaf?.asNumber;
  if (!access) return general;
  const { write, read } = access;
  return directNode(
    general,
    name,
    (writer, value) => {
      const integer = toNumber(value);
      if (integer >= min && integer <= max) write(writer, integer);
      else inner.write(writer, BigInt(integer));
    },
    (reader) => {
      const start = reader.pos;
      const integer = read(reader);
      if (integer >= min && integer <= max) return fromNumber(integer);
      reader.pos = start;
      return general.read(reader);
    },
  );
}
