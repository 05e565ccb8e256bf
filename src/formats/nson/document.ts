import { Fault } from '../../errors/fault.js';
import type { DocumentForm } from '../../format/contract.js';
import { DOCUMENT, TAGS } from './tags.js';

function isContainer(tag: number): boolean {
  return tag === TAGS.map || tag === TAGS.array;
}

/** A map or an array without its tag, as Rust's `Map::to_bytes` writes it. */
export const document: DocumentForm = {
  strip(writer) {
    if (!isContainer(writer.bytes[writer.start])) {
      throw new Fault('INVALID_VALUE', 'only a map or an array has a document form; drop the option document');
    }
    writer.start++;
  },
  // A size covers the whole message in exactly one form: for both, it would have to exceed 64 MiB.
  detect({ view, end }, preferred) {
    if (end < 5) return preferred;
    if (isContainer(view.getUint8(0)) && view.getUint32(1, true) === end - 1) return false;
    return preferred || view.getUint32(0, true) === end;
  },
  expect(reader) {
    reader.impliedTag = DOCUMENT;
  },
};
