import { readdirSync, readFileSync, statSync } from 'node:fs';
import { decoderFor, NOT_TEXT } from '../../decoder.js';

export function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** The names in a folder, in order. One that cannot be read has none. */
export function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder).sort();
  } catch {
    return [];
  }
}

/** The text of a file, with CRLF as LF. */
export function readTextFile(path: string): string {
  const bytes = readFileSync(path);
  try {
    return decoderFor(bytes).decode(bytes).replaceAll('\r\n', '\n');
  } catch {
    throw new Error(`${path} ${NOT_TEXT}`);
  }
}
