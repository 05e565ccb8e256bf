import { constants } from 'node:buffer';
import { located } from '../errors.js';
import { EncodingError } from './decode-text.js';
import { checkSoFar, type Piece } from './piece.js';

/** Wrappers and indentation make JSON longer than its message. */
const TEXT_PER_BYTE = 8;
const FIRST_CHECK = 1024 * 1024;

/** Follows the brackets and strings of JSON text, a character at a time. */
class Nesting {
  private depth = 0;
  private inString = false;
  private isEscaped = false;

  /** Whether a value goes on after a line end here. No string may hold one, so an open string ends its value. */
  get continues(): boolean {
    return this.depth > 0 && !this.inString;
  }

  pass(character: string): void {
    if (this.isEscaped) this.isEscaped = false;
    else if (character === '"') this.inString = !this.inString;
    else if (this.inString) this.isEscaped = character === '\\';
    else if (character === '{' || character === '[') this.depth++;
    else if (character === '}' || character === ']') this.depth--;
  }
}

/** Files that were joined keep their byte-order marks. */
const withoutMark = (text: string): string => text.replace(/^\ufeff/, '');

/** Cuts text at each line end that lies outside all brackets, and drops blank lines. */
export async function* splitValues(
  texts: AsyncIterable<string>,
  maxBytes: number,
  maxMemory?: number,
): AsyncGenerator<Piece> {
  const maxLength = Math.min(
    Math.max(maxBytes * TEXT_PER_BYTE, FIRST_CHECK),
    constants.MAX_STRING_LENGTH - FIRST_CHECK,
  );
  let held = '';
  let [line, firstLine, nextCheck] = [1, 1, FIRST_CHECK];
  let nesting = new Nesting();

  function* finish(rest: string): Generator<Piece> {
    const text = withoutMark(held + rest);
    if (/[^ \t\n]/.test(text)) yield { text: text.replace(/\n$/, ''), line: firstLine };
    [held, firstLine, nesting, nextCheck] = ['', line, new Nesting(), FIRST_CHECK];
  }

  try {
    for await (const text of texts) {
      let start = 0;
      for (let at = 0; at < text.length; at++) {
        if (text[at] !== '\n') {
          nesting.pass(text[at]);
          continue;
        }
        line++;
        if (nesting.continues) continue;
        yield* finish(text.slice(start, at + 1));
        start = at + 1;
      }
      held += text.slice(start);
      if (held.length > maxLength)
        throw new Error(`line ${firstLine}: the value is too long; raise --max-bytes, or split it into JSON Lines`);
      if (held.length > nextCheck) {
        checkSoFar({ text: withoutMark(held.slice(0, held.lastIndexOf('\n') + 1)), line: firstLine }, maxMemory);
        nextCheck *= 8;
      }
    }
  } catch (thrown) {
    throw thrown instanceof EncodingError ? located(`line ${line}`, thrown) : thrown;
  }
  yield* finish('');
}
