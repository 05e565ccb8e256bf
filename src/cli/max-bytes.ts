import { DEFAULT_LIMITS } from '../wire/limits.js';
import { messageOf, UsageError } from './errors.js';

/** `--max-bytes`. */
export const maxBytesOption = {
  type: 'string',
  value: 'N',
  help: `the largest message; ${DEFAULT_LIMITS.maxBytes} by default`,
} as const;

/** The value of `--max-bytes`. */
export function maxBytesFrom(text = String(DEFAULT_LIMITS.maxBytes)): number {
  return bytesFrom('--max-bytes', text);
}

/** `--max-memory`. */
export const maxMemoryOption = {
  type: 'string',
  value: 'N',
  help: 'the most memory that one message may become; by default it follows the length and the heap',
} as const;

/** The value of `--max-memory`, if it is given. */
export function maxMemoryFrom(text: string | undefined): number | undefined {
  return text === undefined ? undefined : bytesFrom('--max-memory', text);
}

function bytesFrom(flag: string, text: string): number {
  if (!/^\d+$/.test(text)) throw new UsageError(`${flag} takes a number of bytes, not '${text}'`);
  return Number(text);
}

/** The message of a codec's error, naming the limit as the command line does. */
export function commandMessageOf(thrown: unknown): string {
  return messageOf(thrown).replace('maxBytes', '--max-bytes').replace('maxMemory', '--max-memory');
}
