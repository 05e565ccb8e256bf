import type { NsonError } from '../../errors/error.js';
import { parseJson } from '../../json/extended/parse.js';
import { reportingIn } from '../../json/extended/position.js';
import type { Json } from '../../json/extended/tree.js';
import { DEFAULT_LIMITS } from '../../wire/limits.js';
import { commandMessageOf } from '../max-bytes.js';

/** The whole lines that hold one value, and the number of the first. */
export interface Piece {
  readonly text: string;
  readonly line: number;
}

/** Parses a piece and reads its value. An error names the line, and no byte: the text has been recoded. */
export function readPiece<T>({ text, line }: Piece, read: (json: Json) => T, maxMemory?: number): T {
  try {
    const json = parseJson(text, line, { ...DEFAULT_LIMITS, maxMemory });
    return reportingIn(text, () => read(json), line);
  } catch (thrown) {
    const message = commandMessageOf(thrown).replace(/ \(at byte \d+\)$/, '');
    throw new Error((thrown as NsonError).offset === undefined ? `line ${line}: ${message}` : message, {
      cause: thrown,
    });
  }
}

/** Throws if a value that has not ended is wrong already. A line that was cut short would swallow all later ones. */
export function checkSoFar(piece: Piece, maxMemory?: number): void {
  try {
    readPiece(piece, () => {}, maxMemory);
  } catch (thrown) {
    if (((thrown as Error).cause as NsonError).code !== 'TRUNCATED') throw thrown;
  }
}
