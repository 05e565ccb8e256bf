// An option that is ignored could be a limit that does not hold, so every function refuses the names it does not know.
import { describe } from '../errors/describe.js';
import { NsonError, type NsonErrorCode } from '../errors/error.js';
import { ownLayout } from './define.js';
import { isObject } from './properties.js';

/** What is wrong with `options`, which may be left out and may have only the `known` names. */
export function unknownOptions(options: unknown, known: readonly string[]): string[] {
  if (options === undefined) return [];
  const isType = typeof options === 'function' || ownLayout(options) !== undefined;
  if (isType || !isObject(options) || 'leaves' in options) {
    const example = known.find((name) => name === (isType ? 'type' : 'format')) ?? known[0];
    return [`expected an object of options, such as { ${example} }`];
  }
  return Object.keys(options)
    .filter((name) => !known.includes(name))
    .map((name) => `${describe(name)} is not an option; use ${known.join(', ')}`);
}

function hasOnly(options: object, known: readonly string[]): boolean {
  // This runs in every call that has options. A plain loop compares the names by identity and allocates nothing.
  for (const name in options) {
    let index = 0;
    while (index < known.length && known[index] !== name) index++;
    if (index === known.length) return false;
  }
  return true;
}

/** Throws an `NsonError` for the first mistake that `unknownOptions` finds. */
export function checkOptions(options: unknown, known: readonly string[], code: NsonErrorCode = 'INVALID_VALUE'): void {
  if (options === undefined || options === null || (isObject(options) && hasOnly(options, known))) return;
  const [mistake] = unknownOptions(options, known);
  if (mistake) throw new NsonError(code, mistake);
}
