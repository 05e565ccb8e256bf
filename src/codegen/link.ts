import { isStackFull } from '../errors/fault.js';

/** The text of one function, and the values that it finds under these names. */
export interface Program {
  readonly text: string;
  readonly given: ReadonlyMap<unknown, string>;
}

/** Once `Function` has refused, it is not asked again: a browser reports each attempt to the site's CSP. */
export let isRefused = false;

/** Makes the program's function. Gives `undefined` if the runtime refuses. */
export function link<Linked>({ text, given }: Program): Linked | undefined {
  let make: (...values: unknown[]) => Linked;
  try {
    make = new Function(...given.values(), `'use strict'; return ${text}`) as typeof make;
  } catch (thrown) {
    if (thrown instanceof SyntaxError || isStackFull(thrown)) throw thrown;
    isRefused = true;
    return undefined;
  }
  return make(...given.keys());
}
