import { decoderFor, NOT_TEXT } from '../decoder.js';
import { Lookahead } from '../lookahead.js';

/** Bytes that are no text in the input's encoding. The lines before them have been given. */
export class EncodingError extends Error {}

/** UTF-8 or UTF-16 as text with no byte-order mark, and with a line feed for every kind of line end. */
export async function* decodeText(chunks: AsyncGenerator<Uint8Array>): AsyncGenerator<string> {
  const input = new Lookahead(chunks);
  const decoder = decoderFor(await input.peek(2));
  function decode(bytes?: Uint8Array): string {
    try {
      const text = decoder.decode(bytes, { stream: bytes !== undefined });
      // JSON has no zero characters, but UTF-32 and UTF-16 without a mark decode to them.
      if (!text.includes('\0')) return text;
    } catch {}
    throw new EncodingError(`the text ${NOT_TEXT}`);
  }

  let afterReturn = false;
  for await (const chunk of input) {
    let text = '';
    try {
      // Decode line by line, so that the error for a bad byte can name its line.
      for (let start = 0, end = 0; start < chunk.length; start = end) {
        end = chunk.indexOf(0x0a, start) + 1 || chunk.length;
        text += decode(chunk.subarray(start, end));
      }
    } finally {
      yield text.slice(afterReturn && text[0] === '\n' ? 1 : 0).replace(/\r\n?/g, '\n');
    }
    if (text) afterReturn = text.endsWith('\r');
  }
  decode();
}
