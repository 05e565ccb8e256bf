import { invalid, malformed, toError } from '../../errors/fault.js';
import type { Format, Leaf, PositionalFormat } from '../../format/contract.js';
import { numberedBy, positional } from '../../format/positional/index.js';
import { fullWidthLeaves } from '../../format/positional/integers.js';
import type { Lengths } from '../../format/positional/lengths.js';
import { checkOptions } from '../../layout/option-names.js';
import { readText } from '../../wire/read-text.js';
import { writeText } from '../../wire/write-text.js';
import { varintLeaves, varintLengths } from './varint.js';

/** UTF-8 with no length: the first byte tells it. */
const char: Leaf<string> = {
  write: writeText,
  read(reader) {
    const leadingOnes = Math.clz32(~(reader.peekByte() << 24));
    if (leadingOnes === 1 || leadingOnes > 4) throw malformed('the char is not valid UTF-8', reader.pos);
    return readText(reader, leadingOnes || 1);
  },
  maxSize: () => 4,
};

/** A u64, in two halves, which spares a bigint. */
function fullWidthLengths(littleEndian: boolean): Lengths {
  const [low, high] = littleEndian ? [0, 4] : [4, 0];
  return {
    max: Number.POSITIVE_INFINITY,
    sizeOf: () => 8,
    store(view, at, length) {
      view.setUint32(at + low, length, littleEndian);
      view.setUint32(at + high, length / 2 ** 32, littleEndian);
    },
    read(reader) {
      const at = reader.take(8);
      return reader.view.getUint32(at + low, littleEndian) + reader.view.getUint32(at + high, littleEndian) * 2 ** 32;
    },
  };
}

function configuration(littleEndian: boolean, varint: boolean): PositionalFormat {
  const scalars: Record<string, Leaf> = {
    ...fullWidthLeaves(littleEndian),
    ...(varint && varintLeaves(littleEndian)),
    char,
  };
  return {
    name: 'bincode',
    ...positional(scalars, varint ? varintLengths(littleEndian) : fullWidthLengths(littleEndian)),
    traits: { isReadable: false },
    variants: (layout) =>
      numberedBy(
        layout,
        layout.variants.map(({ position }) => position),
        scalars.u32,
      ),
  };
}

/** Codecs are cached by format, so each configuration is made once. */
const configurations = new Map<string, Format>();

/** bincode in any of its four configurations. What is left out is as in `bincode`: little-endian varints. */
export function bincodeWith(options: { endian?: 'little' | 'big'; integers?: 'varint' | 'fixed' } = {}): Format {
  checkOptions(options, ['endian', 'integers']);
  const { endian = 'little', integers = 'varint' } = options ?? {};
  if (endian !== 'little' && endian !== 'big') throw toError(invalid("'little' or 'big' as endian", endian));
  if (integers !== 'varint' && integers !== 'fixed')
    throw toError(invalid("'varint' or 'fixed' as integers", integers));
  const format = configurations.get(endian + integers) ?? configuration(endian === 'little', integers === 'varint');
  configurations.set(endian + integers, format);
  return format;
}

/** bincode 2's and cracode's `config::standard()`: little-endian, with varints. */
export const bincode: Format = /* @__PURE__ */ bincodeWith();

/** bincode 1's `serialize`, or `config::legacy()`: little-endian, with integers at their full width. */
export const bincodeLegacy: Format = /* @__PURE__ */ bincodeWith({ integers: 'fixed' });
