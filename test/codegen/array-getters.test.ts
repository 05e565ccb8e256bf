import { array, f32, f64, i8, i16, i32, u8, u16, u32 } from 'nson';
import { describe, expect, it } from 'vitest';
import { failure } from '../support/failure.js';
import { formats } from '../support/formats.js';

/** An array of ones that notes each read of an item. Reading the last item calls `last`. */
function watched(length: number, last: () => unknown) {
  const reads: number[] = [];
  const items = [];
  for (let index = 0; index < length; index++) {
    const get = () => {
      reads.push(index);
      return index === length - 1 ? last() : 1;
    };
    Object.defineProperty(items, index, { get });
  }
  return { items, reads, once: Array.from({ length }, (_, index) => index) };
}

const refuse = () => {
  throw new Error('no item');
};

describe.each(formats)('an array with getters in $name', ({ encode, decode }) => {
  const cases = Object.entries({ u8, i8, u16, i16, u32, i32, f32, f64 }).flatMap(([name, item]) =>
    [2, 9].flatMap((length) => [undefined, { length }, { max: 9 }].map((options) => ({ name, item, length, options }))),
  );

  it.each([
    ['throws', refuse],
    ['is no number', () => '1'],
  ])('gives the path of an item that %s, and reads each item once', (_, last) => {
    for (const { name, item, length, options } of cases) {
      const { items, reads, once } = watched(length, last);
      const error = failure(() => encode(array(item, options), items));
      expect(error, name).toMatchObject({ code: 'INVALID_VALUE', path: `[${length - 1}]` });
      expect(reads, name).toEqual(once);
    }
  });

  it.each([Number.NaN, Number.POSITIVE_INFINITY, 3.25e38])('reads %s once as an f32', (number) => {
    const type = array(f32);
    const { items, reads, once } = watched(9, () => number);
    expect(decode(type, encode(type, items)).at(-1)).toBe(Math.fround(number));
    expect(reads).toEqual(once);
  });
});
