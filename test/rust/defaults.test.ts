import { f64, NsonField } from 'nson';
import { expect, test } from 'vitest';
import { generateRust } from '../../src/rust/generate.js';

const year = () => new Date().getFullYear();
const day = () => Math.floor(Date.now() / 86_400_000);
const rarelyOne = () => Number(Math.random() < 1e-9);

function rustWithDefault(make: () => number): string {
  class Log {}
  NsonField(f64, { default: () => make() })(Log.prototype as { at: number }, 'at');
  return generateRust({ Log });
}

test.each([year, day, rarelyOne])(
  'a default that varies through a helper is not written as a constant (%#)',
  (make) => {
    const before = [Date, Math.random];
    expect(rustWithDefault(make)).toContain('Rust does not have that default');
    expect([Date, Math.random]).toEqual(before);
  },
);

test('a default made from a fixed date is written', () => {
  expect(rustWithDefault(() => new Date(Date.UTC(2020, 0)).getUTCFullYear())).toContain('2020');
});

test('a computed field is an ordinary field in Rust, with a note', () => {
  class Square {
    get area() {
      return 4;
    }
  }
  NsonField(f64, { computed: true })(Square.prototype, 'area');
  expect(generateRust({ Square })).toMatch(/TypeScript computes this field.*\n +pub area: f64,/);
});
