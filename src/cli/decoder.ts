import { TextDecoder } from 'node:util';
import { getBOMEncoding } from '@exodus/bytes/encoding-lite.js';

/** What to tell the user when the decoder throws. */
export const NOT_TEXT = 'is not valid UTF-8, or UTF-16 with a byte-order mark; save it as UTF-8';

/** A decoder for text that begins with these bytes. It drops the byte-order mark, and throws at a bad byte. */
export function decoderFor(head: Uint8Array): TextDecoder {
  return new TextDecoder(getBOMEncoding(head) ?? 'utf-8', { fatal: true });
}
