import type { Settings } from '../api/options.js';
import { Fault } from '../errors/fault.js';
import type { Framing } from '../format/contract.js';

/** The framing of an array that is written or read item by item, which a wrapped message cannot be. */
export function itemFraming({ format, envelope }: Settings): Framing {
  if (!envelope?.frames) return format.sequence;
  throw new Fault(
    'INVALID_VALUE',
    `${format.name} wraps whole messages, so an array cannot travel item by item; use encodeStream and decodeStream`,
  );
}
