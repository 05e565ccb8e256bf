import { Fault } from '../../errors/fault.js';
import type { Envelope } from '../../format/contract.js';
import type { Reader } from '../../wire/reader.js';
import { DOCUMENT, TAGS } from './tags.js';

function isContainer(tag: number): boolean {
  return tag === TAGS.map || tag === TAGS.array;
}

/**
 * Whether the whole input is a document. `preferred` decides when the bytes fit neither form.
 * A size covers the whole message in exactly one form: for both, it would have to exceed 64 MiB.
 */
export function isDocument({ view, end }: Reader, preferred: boolean): boolean {
  if (end < 5) return preferred;
  if (isContainer(view.getUint8(0)) && view.getUint32(1, true) === end - 1) return false;
  return preferred || view.getUint32(0, true) === end;
}

/** A message that is its value, tag and all. A whole input may turn out to be a document. */
export const tagged: Envelope = {
  expect(reader, isWhole) {
    if (isWhole && isDocument(reader, false)) reader.formatState = DOCUMENT;
  },
  maxSize: (size) => size,
};

/** A map or an array without its tag, as Rust's `Map::to_bytes` writes it. */
export const document: Envelope = {
  seal(writer) {
    if (!isContainer(writer.bytes[writer.start])) {
      throw new Fault('INVALID_VALUE', 'only a map or an array has a document form; drop the option document');
    }
    writer.start++;
  },
  expect(reader, isWhole) {
    if (!isWhole || isDocument(reader, true)) reader.formatState = DOCUMENT;
  },
  maxSize: (size) => size - 1,
};
