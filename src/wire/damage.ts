import { type Fault, malformed } from '../errors/fault.js';

/** A byte stands where a format's tag should. `expected` names its tags, with an article. */
export function unknownTag(byte: number, expected: string, offset: number): Fault {
  return malformed(`0x${byte.toString(16).padStart(2, '0')} is not ${expected}`, offset);
}

/** A container's items stop short of `offset`, or run past it. */
export function wrongEnd(offset: number): Fault {
  return malformed('the container does not end where its size says', offset);
}
