import type { NumberCode } from '../format/contract.js';
import { maxLeb128Size } from '../wire/leb128.js';
import { plus } from './syntax.js';

/** LEB128 of up to 32 `bits`, written out byte by byte. A format brings it along, so other bundles go without. */
export function leb128Code(bits: number): NumberCode {
  const maxSize = maxLeb128Size(bits);
  const byteAt = (index: number): string => `view.getUint8(${plus('pos', index)})`;

  /** Stores the bytes from `index` on. */
  function store(index: number): string {
    const rest = index === 0 ? 'bits' : `bits >>> ${7 * index}`;
    const last = `view.setUint8(${plus('pos', index)}, ${rest}); pos += ${index + 1};`;
    if (index === maxSize - 1) return last;
    const more = `view.setUint8(${plus('pos', index)}, ${rest} | 128);`;
    return `if (${rest} < 128) { ${last} } else { ${more} ${store(index + 1)} }`;
  }

  /** Adds the byte at `index` in place of the top bit of the one before, and tells whether that ends a number in range. */
  function test(index: number): string {
    const shift = 7 * index;
    // A shift is faster, but would drop the bits beyond 32 that make a number too large.
    const scale = shift + 8 < 32 ? `<< ${shift}` : `* ${2 ** shift}`;
    const sum = index === 0 ? byteAt(0) : `length + ((${byteAt(index)} - 1) ${scale})`;
    return `${plus('pos', index)} < stop && (length = ${sum}) < ${2 ** Math.min(shift + 7, bits)}`;
  }

  const tests = Array.from({ length: maxSize }, (_, index) => test(index));
  return {
    maxSize,
    store: (number) => `{ const bits = ${number}; ${store(0)} }`,
    load: (use) => tests.map((test, index) => `if (${test}) { pos += ${index + 1}; ${use} } else `).join(''),
  };
}
