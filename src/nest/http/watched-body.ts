import type { Received } from '../received.js';

const watched = new WeakMap<object, Received>();

/** Makes `holder[key]` show a received body to whoever reads it. */
export function watch(holder: object, key: string, received: Received): void {
  const get = (): unknown => received.seen;
  const set = (given: unknown): void => {
    received.seen = given;
  };
  watched.set(get, received);
  Object.defineProperty(holder, key, { get, set, enumerable: true, configurable: true });
}

/** The received body behind `holder[key]`, if there is one. */
export function receivedAt(holder: object, key: string): Received | undefined {
  const get = Object.getOwnPropertyDescriptor(holder, key)?.get;
  return get && watched.get(get);
}

/** Ends the watch, and leaves an ordinary property. */
export function settle(holder: object, key: string, value: unknown): void {
  Object.defineProperty(holder, key, { value, writable: true, enumerable: true, configurable: true });
}
