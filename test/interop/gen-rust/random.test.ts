import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { hex, unhex } from '../../support/bytes.js';
import { formats, type TestFormat } from '../../support/formats.js';
import { isCarried, layoutsWithValues } from '../../support/random-layouts.js';
import { asRustWrites } from './as-rust-writes.js';
import { exchangeWithRust, FORMATS, type FormatName } from './exchange.js';

const seed = Number(process.env.NSON_SEED ?? 1);
const LAYOUTS = 50;
const MORE_VALUES = 9;

function draw(name: FormatName) {
  const format = formats.find((candidate) => candidate.name.toLowerCase() === name) as TestFormat;
  const cases = fc.sample(layoutsWithValues(format), { seed, numRuns: LAYOUTS }).map(({ layout, value }, index) => {
    const more = fc.sample(layout.values, { seed: seed + index, numRuns: MORE_VALUES });
    const values = [value, ...more.filter((other) => isCarried(format, layout, other))];
    return [`Case${index}X`, { type: layout.type, text: layout.text, values }] as const;
  });
  return { format: name, calls: format, cases: Object.fromEntries(cases) };
}

const modules = (Object.keys(FORMATS) as FormatName[]).map(draw);
const exchanges = exchangeWithRust('random-types', modules);

describe.each(modules)(`random layouts of seed ${seed} go to Rust and back: $format`, ({ format, calls, cases }) => {
  test.each(Object.entries(cases))('%s', (name, { type, text, values }) => {
    const answers = exchanges.filter((exchange) => exchange.format === format && exchange.name === name);
    expect(answers).toHaveLength(values.length);

    for (const { value, theirs } of answers) {
      let merged = false;
      const twin = asRustWrites(type, format, () => {
        merged = true;
      });
      expect(theirs, text).toBe(hex(calls.encode(twin, value)));

      const read = calls.decode(type, unhex(theirs));
      if (!merged) expect(read, text).toEqual(value);
      // Deep equality overlooks the order of a Map or Set; the bytes do not.
      expect(hex(calls.encode(twin, read)), text).toBe(theirs);
    }
  });
});
