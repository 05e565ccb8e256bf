import { Lookahead } from '../lookahead.js';

/** Bytes that are no text in the input's encoding. The text before them has been given. */
export class EncodingError extends Error {}

/** JSON begins with an ASCII character, so even without a byte-order mark the zeros tell the encoding. */
function encodingOf(head: Buffer): string {
  const start = head.toString('hex', 0, 4);
  if (/^(fffe0000|0000feff|(?!00)..000000|000000(?!00)..)/.test(start)) {
    throw new EncodingError('the input is UTF-32, or no text at all; save JSON as UTF-8');
  }
  if (/^(fffe|..00)/.test(start)) return 'utf-16le';
  return /^(feff|00)/.test(start) ? 'utf-16be' : 'utf-8';
}

async function* decodeChunks(input: Lookahead): AsyncGenerator<string> {
  const encoding = encodingOf(await input.peek(4));
  const strict = new TextDecoder(encoding, { fatal: true });
  // It keeps step, to give the text up to a bad byte.
  const lenient = new TextDecoder(encoding);
  const isValid = (chunk?: Uint8Array): boolean => {
    try {
      strict.decode(chunk, { stream: chunk !== undefined });
      return true;
    } catch {
      return false;
    }
  };
  const problem = `the text is not valid ${encoding.toUpperCase()}`;
  for await (const chunk of input) {
    const text = lenient.decode(chunk, { stream: true });
    if (!isValid(chunk)) {
      yield text.split('\ufffd', 1)[0];
      throw new EncodingError(`${problem}; it may be in a code page such as Windows-1252, so save it as UTF-8`);
    }
    yield text;
  }
  if (!isValid()) throw new EncodingError(`${problem}: it ends inside a character`);
}

/** UTF-8 or UTF-16 as text with no byte-order mark, and with a line feed for every kind of line end. */
export async function* decodeText(chunks: AsyncGenerator<Uint8Array>): AsyncGenerator<string> {
  let afterReturn = false;
  for await (const text of decodeChunks(new Lookahead(chunks))) {
    yield text.slice(afterReturn && text[0] === '\n' ? 1 : 0).replace(/\r\n?/g, '\n');
    if (text) afterReturn = text.endsWith('\r');
  }
}
