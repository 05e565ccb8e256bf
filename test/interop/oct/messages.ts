import { bool, char, duration, map, option, string, u8, u32 } from 'nson';
import { power, priority, result } from './cases.js';

const ERROR = /^error: /;
const PANIC = /^panic$/;

/** The messages of src/bin/oct/messages.rs: the type to read, our error, and what the crate does. */
export const messages = {
  'bool of 2': { type: bool, code: 'MALFORMED', rust: ERROR },
  'option flag of 2': { type: option(u8), code: 'MALFORMED', rust: ERROR },
  'Result flag of 2': { type: result(u8, u8), code: 'UNKNOWN_VARIANT', rust: ERROR },
  'unknown discriminant': { type: power, code: 'UNKNOWN_VARIANT', rust: ERROR },
  'negative discriminant': { type: power, code: 'UNKNOWN_VARIANT', rust: ERROR },
  'position in place of a discriminant': { type: priority, code: 'UNKNOWN_VARIANT', rust: ERROR },
  'surrogate char': { type: char, code: 'MALFORMED', rust: ERROR },
  'char beyond Unicode': { type: char, code: 'MALFORMED', rust: ERROR },
  'string that is not UTF-8': { type: string, code: 'MALFORMED', rust: ERROR },
  'short number': { type: u32, code: 'TRUNCATED', rust: PANIC },
  'short string': { type: string, code: 'TRUNCATED', rust: PANIC },
  'map without its count': { type: map(u8, u8), code: 'TRUNCATED', rust: PANIC },
  'trailing byte': { type: u8, code: 'TRAILING_BYTES', rust: /^1, with 1 unread$/ },
  'Duration that overflows': { type: duration, code: 'INVALID_VALUE', rust: PANIC },
  'Duration with a second of nanoseconds': { type: duration, code: 'INVALID_VALUE', rust: /^2s$/ },
};
