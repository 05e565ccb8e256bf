import { malformed } from '../../errors/fault.js';
import type { Format, Leaf, PositionalFormat } from '../../format/contract.js';
import { numberedBy, positional } from '../../format/positional/index.js';
import { stringLeaf } from '../../format/positional/lengths.js';
import { numberLeafOf } from '../../format/width.js';
import { readText } from '../../wire/read-text.js';
import { cobs } from './cobs.js';
import { varintLeaves, varintLengths } from './varint.js';

const LONGEST_CHAR = 4;

/** A string of exactly one character. */
const char: Leaf<string> = {
  write: stringLeaf(varintLengths).write,
  read(reader) {
    const start = reader.pos;
    const length = varintLengths.read(reader);
    const text = length > LONGEST_CHAR ? '' : readText(reader, length);
    if (text.length === (length === LONGEST_CHAR ? 2 : 1) && (length < LONGEST_CHAR || isPair(text))) return text;
    throw malformed('a char must be exactly one character', start);
  },
  maxSize: () => 1 + LONGEST_CHAR,
};

function isPair(text: string): boolean {
  return (text.codePointAt(0) as number) > 0xffff;
}

const fullWidth = ['u8', 'i8', 'f32', 'f64', 'bool'] as const;

const scalars: Record<string, Leaf> = {
  ...Object.fromEntries(fullWidth.map((kind) => [kind, numberLeafOf({ kind, littleEndian: true })])),
  ...varintLeaves(),
  char,
};

const plain: PositionalFormat = {
  name: 'postcard',
  ...positional(scalars, varintLengths),
  traits: { isReadable: false },
  variants(layout) {
    const positions = layout.variants.map(({ position }) => position);
    return numberedBy(layout, positions, scalars.u32);
  },
};

const framed: PositionalFormat = { ...plain, name: 'postcard-cobs', envelope: cobs };

/** The format of Rust's postcard crate, as its `to_slice` and `from_bytes` have it: varints, and no keys. */
export const postcard: Format = plain;

/** postcard in COBS frames, as its `to_slice_cobs` has it: a message ends with its only zero byte. */
export const postcardCobs: Format = framed;
