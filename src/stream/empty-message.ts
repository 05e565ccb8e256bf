import { Fault } from '../errors/fault.js';

/** A reader could not tell how many such messages there are. */
export function refuseEmptyMessage(): never {
  const reason = 'a type that takes no bytes cannot form a stream; use encodeItems and decodeItems, which count it';
  throw new Fault('INVALID_SCHEMA', reason);
}
