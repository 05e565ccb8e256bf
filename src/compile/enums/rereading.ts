import type { Reader } from '../../wire/reader.js';

/** What a second reading within another counts for as memory, besides its bytes. */
const REREAD = 4096;

/** The note of how many second readings are under way in a message. */
const noRereads = (): { open: number } => ({ open: 0 });

/** Reads `size` bytes again. That could double the time with each level of nesting, so it is paid for. */
export function rereading(reader: Reader, size: number, read: () => unknown): unknown {
  const rereads = reader.note(noRereads, noRereads);
  reader.spend((rereads.open > 0 ? REREAD : 0) + size);
  rereads.open++;
  try {
    return read();
  } finally {
    rereads.open--;
  }
}
