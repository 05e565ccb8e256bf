import { constants } from 'node:buffer';
import type { NsonError } from '../../errors.js';
import { parseJson } from '../../json/extended/parse.js';
import { reportingIn } from '../../json/extended/position.js';
import type { Json } from '../../json/extended/tree.js';
import { located, messageOf } from '../errors.js';
import { EncodingError } from './decode-text.js';

/** The whole lines that hold one value, and the number of the first. */
export interface Piece {
  readonly text: string;
  readonly line: number;
}

/** Wrappers and indentation make JSON longer than its message. */
const TEXT_PER_BYTE = 8;
const FIRST_CHECK = 1024 * 1024;

/** Parses a piece and reads its value. An error names the line, and no byte: the text has been recoded. */
export function readPiece<T>({ text, line }: Piece, read: (json: Json) => T): T {
  try {
    const json = parseJson(text, line);
    return reportingIn(text, () => read(json), line);
  } catch (thrown) {
    const message = messageOf(thrown).replace(/ \(at byte \d+\)$/, '');
    throw new Error((thrown as NsonError).offset === undefined ? `line ${line}: ${message}` : message, {
      cause: thrown,
    });
  }
}

/** Throws if a value that has not ended is wrong already. A line that was cut short would swallow all later ones. */
function checkSoFar(piece: Piece): void {
  try {
    readPiece(piece, () => {});
  } catch (thrown) {
    if (((thrown as Error).cause as NsonError).code !== 'TRUNCATED') throw thrown;
  }
}

/** Cuts text at each line end that lies outside all brackets, and drops blank lines. */
export async function* splitValues(texts: AsyncIterable<string>, maxBytes: number): AsyncGenerator<Piece> {
  const maxLength = Math.min(
    Math.max(maxBytes * TEXT_PER_BYTE, FIRST_CHECK),
    constants.MAX_STRING_LENGTH - FIRST_CHECK,
  );
  let held = '';
  let [line, firstLine, depth, nextCheck] = [1, 1, 0, FIRST_CHECK];
  let [inString, isEscaped] = [false, false];

  function* finish(rest: string): Generator<Piece> {
    // Files that were joined keep their byte-order marks.
    const text = (held + rest).replace(/^\ufeff/, '');
    if (/[^ \t\n]/.test(text)) yield { text: text.replace(/\n$/, ''), line: firstLine };
    [held, firstLine, depth, nextCheck] = ['', line, 0, FIRST_CHECK];
  }

  try {
    for await (const text of texts) {
      let start = 0;
      for (let at = 0; at < text.length; at++) {
        const character = text[at];
        if (character === '\n') {
          line++;
          if (depth > 0 && !inString) continue;
          yield* finish(text.slice(start, at + 1));
          start = at + 1;
        } else if (isEscaped) isEscaped = false;
        else if (character === '"') inString = !inString;
        else if (inString) isEscaped = character === '\\';
        else if (character === '{' || character === '[') depth++;
        else if (character === '}' || character === ']') depth--;
      }
      held += text.slice(start);
      if (held.length > maxLength)
        throw new Error(`line ${firstLine}: the value is too long; raise --max-bytes, or split it into JSON Lines`);
      if (held.length > nextCheck) {
        checkSoFar({ text: held.slice(0, held.lastIndexOf('\n') + 1).replace(/^\ufeff/, ''), line: firstLine });
        nextCheck *= 8;
      }
    }
  } catch (thrown) {
    throw thrown instanceof EncodingError ? located(`line ${line}`, thrown) : thrown;
  }
  yield* finish('');
}
