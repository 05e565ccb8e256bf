import type { Scanner } from '../../format/contract.js';
import { skip } from './containers.js';
import { passEscaped } from './escapes.js';
import { CLOSERS, peek, TAGS } from './tags.js';

/** It only counts brackets. Whether they match, and whether each key has a value, shows when the value is read. */
export function scanner(): Scanner {
  let open = 0;
  /** That of the string or typed array which it is in, or 0. */
  let delimiter = 0;
  return {
    scan(reader) {
      do {
        if (delimiter !== 0) {
          passEscaped(reader, delimiter);
          delimiter = 0;
          continue;
        }
        const byte = reader.peekByte();
        if (open > 0 && (byte === CLOSERS.array || byte === CLOSERS.map)) {
          reader.pos++;
          reader.ascend();
          open--;
        } else if (byte === TAGS.array || byte === TAGS.map) {
          reader.descend();
          reader.pos++;
          open++;
        } else if (byte === TAGS.string || byte === TAGS.packed) {
          reader.pos += peek(reader) === 'string' ? 1 : 2;
          delimiter = byte;
        } else {
          skip(reader);
        }
      } while (open > 0 || delimiter !== 0);
    },
  };
}
