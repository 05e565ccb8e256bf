import { Fault } from '../errors/fault.js';

/** The fault for memory that is gone. */
export function detached(): Fault {
  return new Fault(
    'INVALID_VALUE',
    'the buffer is detached, or has shrunk; copy it before it is transferred or resized',
  );
}

/** Gives a typed array back, unless its memory is gone, which makes it look empty. */
export function attached<T extends { readonly length: number; keys(): unknown }>(array: T): T {
  try {
    if (array.length === 0) array.keys();
    return array;
  } catch {
    throw detached();
  }
}
