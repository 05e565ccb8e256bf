/** A converter that rejects every value. No look at the input can tell that, so an untagged enum has to try its variant. */
export function reject(): never {
  throw new Error('rejected');
}
