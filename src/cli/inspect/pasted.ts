import { describe } from '../../errors/describe.js';
import { decoderFor } from '../decoder.js';

/** One way to take the input. */
export interface Reading {
  readonly notation: 'hex' | 'decimal' | 'base64' | 'raw';
  readonly bytes: Uint8Array;
}

/** The readings of a text, the likeliest first, or why there is none. */
export type Readings = Reading[] | string;

/** The input as text, if it is printable UTF-8 or marked UTF-16. */
export function asText(bytes: Uint8Array): string | undefined {
  try {
    const text = decoderFor(bytes).decode(bytes);
    // DOS ends a text file with 0x1a.
    const body = text.endsWith('\n\x1a') ? text.slice(0, -1) : text;
    return /[^\P{Cc}\t\r\n]/u.test(body) ? undefined : body;
  } catch {
    return undefined;
  }
}

const unquoted = (text: string): string => text.trim().replace(/^b?(["'`])(.*)\1[,;]?$/s, '$2');

/** Takes the offsets and the text column off the lines of `xxd` and `hexdump -C`. */
function withoutColumns(text: string): string {
  const lines = text.split(/[\r\n]+/).map((line) => line.trim());
  if (/^[\da-f]{4,16}: [\da-f]{2}/i.test(lines[0])) {
    return lines.map((line) => line.replace(/^[\da-f]+: /i, '').split('  ')[0]).join(' ');
  }
  if (!/^[\da-f]{8} {2}[^|]+\|.*\|$/i.test(lines[0])) return text;
  return lines.map((line) => line.replace(/^[\da-f]{8}/i, '').split('|')[0]).join(' ');
}

/** Hex in any usual dress, and the lists of decimal bytes that Rust and Node print. */
export function hexReadings(pasted: string): Readings {
  const text = withoutColumns(unquoted(pasted));
  if (/\d more (byte|item)|\*/.test(text)) return 'the program that printed it left some bytes out; print all of them';
  const list = /^(?:vec!|&|Uint8Array\(\d+\) ?)?[[{](.*)[\]}][,;]?$/s.exec(text)?.[1];
  const body = list ?? /^<Buffer(.*)>$/s.exec(text)?.[1] ?? text;
  const words = body.split(/[\s,;:-]+|(?=\\x)/i).filter(Boolean);
  if (words.length === 0) return 'it holds no bytes';

  const readings: Reading[] = [];
  if (
    list !== undefined &&
    !body.includes('-') &&
    words.every((word) => /^(0|[1-9]\d{0,2})$/.test(word) && +word < 256)
  ) {
    readings.push({ notation: 'decimal', bytes: Uint8Array.from(words, Number) });
  }
  // A lone digit is a byte only where something sets the bytes apart: elsewhere a digit may have been lost.
  const padded = words.map((word) => {
    const digits = word.replace(/^(0x|\\x)/i, '');
    return digits.length === 1 && (list !== undefined || digits !== word) ? `0${digits}` : digits;
  });
  const wrong = padded.findIndex((digits) => !/^[\da-f]+$/i.test(digits));
  const digits = padded.join('');
  // A long run of digits may be wrapped anywhere.
  const isWrapped = list === undefined && !/[ ,;:-]/.test(body.replace(/^ +| +$/gm, '')) && digits.length % 2 === 0;
  const odd = isWrapped ? -1 : padded.findIndex(({ length }) => length % 2 === 1);
  if (wrong < 0 && odd < 0) readings.push({ notation: 'hex', bytes: Buffer.from(digits, 'hex') });
  if (readings.length > 0) return readings;
  if (wrong >= 0) return `${describe(words[wrong])} is not hexadecimal`;
  return `${describe(words[odd])} has an odd number of digits`;
}

/** Standard or URL-safe, padded or not, on any number of lines. */
export function base64Readings(pasted: string): Readings {
  const digits = unquoted(pasted)
    .replace(/\s/g, '')
    .replace(/={1,2}$/, '');
  const wrong = /[^\w+/-]/u.exec(digits);
  if (wrong) return `it has ${describe(wrong[0])} after ${wrong.index} digits`;
  if (digits.length === 0) return 'it holds no bytes';
  if (digits.length % 4 === 1) return 'it has one digit too many, or some too few';
  return [{ notation: 'base64', bytes: Buffer.from(digits, 'base64') }];
}
