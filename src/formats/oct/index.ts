import { describe } from '../../errors/describe.js';
import { Fault } from '../../errors/fault.js';
import type { Format, Leaf, PositionalFormat, VariantTags } from '../../format/contract.js';
import { numberedBy, positional } from '../../format/positional/index.js';
import { fullWidthLeaves } from '../../format/positional/integers.js';
import type { Lengths } from '../../format/positional/lengths.js';
import type { EnumLayout } from '../../layout/layout.js';
import { characterOf } from '../../wire/code-point.js';
import { isBig, rangeTest } from '../../wire/numbers.js';
import { discriminantKind } from './discriminant.js';

const MAX_LENGTH = 0xffff;

const lengths: Lengths = {
  max: MAX_LENGTH,
  usual: { kind: 'u16', littleEndian: true, bias: 0, below: MAX_LENGTH + 1 },
  sizeOf: () => 2,
  store(view, at, length) {
    if (length > MAX_LENGTH) throw tooLong(length);
    view.setUint16(at, length, true);
  },
  read: (reader) => reader.view.getUint16(reader.take(2), true),
};

function tooLong(length: number): Fault {
  const reason = `expected at most ${MAX_LENGTH} bytes or items, which is all that Oct allows, found ${length}`;
  return new Fault('INVALID_VALUE', `${reason}; split the value, or use another format`);
}

const numbers = fullWidthLeaves(true);

const char: Leaf<string> = {
  write: (writer, character) => numbers.u32.write(writer, character.codePointAt(0)),
  read: (reader) => characterOf(numbers.u32.read(reader) as number, reader.pos - 4),
  maxSize: () => 4,
};

function variants(layout: EnumLayout): VariantTags {
  const repr = discriminantKind(layout);
  const fits = rangeTest(repr);
  const discriminants = layout.variants.map(({ name, discriminant = 0n }) => {
    if (fits(discriminant)) return isBig(repr) ? discriminant : Number(discriminant);
    throw new Fault('INVALID_SCHEMA', `the discriminant of ${describe(name)} does not fit ${repr}; add a wider repr`);
  });
  return numberedBy(layout, discriminants, numbers[repr]);
}

const format: PositionalFormat = {
  name: 'Oct',
  ...positional({ ...numbers, char }, lengths),
  traits: { isReadable: false, wordBits: 16, isClosed: true, hasOwnStd: true },
  variants,
};

/** The format of Rust's oct crate: little-endian, full widths, 16-bit lengths, and no keys. */
export const oct: Format = format;
