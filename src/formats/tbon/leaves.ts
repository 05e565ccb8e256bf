import { invalid, mismatch, within } from '../../errors/fault.js';
import type { Leaf, TextLeaf } from '../../format/contract.js';
import { taggedScalars } from '../../format/tagged-scalars.js';
import { numberFitter } from '../../wire/numbers.js';
import { decodeText, readText } from '../../wire/read-text.js';
import { writeText } from '../../wire/write-text.js';
import { closeEscaped, plainLength, takeEscaped } from './escapes.js';
import { packedLeaves } from './packed.js';
import { peek, TAGS, takeTag } from './tags.js';

const scalars = taggedScalars(TAGS, false, peek);

const string: TextLeaf = {
  write(writer, text) {
    writer.byte(TAGS.string);
    const from = writer.pos;
    writeText(writer, text);
    closeEscaped(writer, from, TAGS.string);
  },
  read(reader, toText = readText) {
    takeTag(reader, TAGS.string);
    const from = reader.pos;
    const length = plainLength(reader, TAGS.string);
    if (length < 0) {
      const bytes = takeEscaped(reader, TAGS.string);
      reader.spendText(bytes.length);
      return decodeText(bytes, from);
    }
    const text = toText(reader, length);
    reader.pos++;
    return text;
  },
  maxSize: (length) => 2 + 2 * length,
};

/** Decimal digits in a string. A narrower integer reads into it too. */
function integer128(kind: 'u128' | 'i128'): Leaf<bigint> {
  const fit = numberFitter(kind);
  return {
    write: (writer, value) => string.write(writer, String(value)),
    read(reader) {
      const start = reader.pos;
      const found = peek(reader);
      if (/^[ui]\d/.test(found)) return fit(scalars[found].read(reader) as number | bigint, start) as bigint;
      if (found !== 'string') throw mismatch(kind, found, start);
      const digits = string.read(reader);
      if (!/^-?\d{1,39}$/.test(digits)) throw within(invalid(`the digits of a ${kind}`, digits), undefined, start);
      return fit(BigInt(digits), start) as bigint;
    },
    maxSize: () => (kind === 'i128' ? 42 : 41),
  };
}

const unit: Leaf<null> = {
  write: (writer) => writer.byte(TAGS.unit),
  read(reader) {
    takeTag(reader, TAGS.unit);
    return null;
  },
  maxSize: () => 1,
};

/** Every scalar and typed array of TBON. */
export const leaves: Record<string, Leaf> = {
  ...scalars,
  ...packedLeaves,
  string,
  unit,
  u128: integer128('u128'),
  i128: integer128('i128'),
};
