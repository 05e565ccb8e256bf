import fc from 'fast-check';
import { array, convert, i16, map, option, record, set, string, struct, tuple, union, variant } from 'nson';
import type { TestFormat } from './formats.js';
import {
  flattenedLayout,
  hierarchyLayout,
  taggingsOf,
  transparentLayout,
  untaggedLayout,
} from './random-attributes.js';
import { classLayouts } from './random-classes.js';
import { type AnyType, type Layout, layout, scalarLayouts } from './random-scalars.js';
import { noteCall } from './user-calls.js';

const few = { maxLength: 3 };
const keys = fc.oneof(fc.string({ minLength: 1 }), fc.constantFrom('__proto__', 'constructor', '7', '2', 'é'));

/** A layout made of others. `build` runs twice, for the type and for its skewed twin. */
function composite(
  name: string,
  parts: Layout[],
  build: (...types: AnyType[]) => AnyType,
  values: fc.Arbitrary<unknown>,
  nullable = false,
): Layout {
  const text = `${name}(${parts.map((part) => part.text).join(', ')})`;
  const skewed = build(...parts.map((part) => part.skewed));
  return layout(text, build(...parts.map((part) => part.type)), values, { skewed, nullable });
}

const boxed = (type: AnyType) =>
  convert(type, {
    to: (box: { content: unknown }) => {
      noteCall('to');
      return box.content;
    },
    from: (content) => {
      noteCall('from');
      return { content };
    },
  });

function pair(a: Layout, b: Layout): Layout {
  const values = fc.tuple(a.values, b.values).map(([first, second]) => ({ first, second }));
  return composite('struct', [a, b], (first, second) => struct({ first, second }), values);
}

/** A set of the items, or of only the first if two of them are written alike by either version of their type. */
function distinctSet(format: TestFormat, item: Layout, items: unknown[]): Set<unknown> {
  try {
    for (const type of [item.type, item.skewed]) format.encode(set(type), new Set(items), { jit: false });
  } catch (error) {
    if (String(error).includes('written exactly like')) return new Set(items.slice(0, 1));
  }
  return new Set(items);
}

function wrappers(format: TestFormat): ((a: Layout, b: Layout) => Layout)[] {
  const [keyType, keyValues] = format.anyMapKey ? [i16, fc.integer({ min: -300, max: 300 })] : [string, keys];
  return [
    (a) => (a.nullable ? a : composite('option', [a], (type) => option(type), fc.option(a.values), true)),
    (a) => composite('array', [a], (type) => array(type), fc.array(a.values, few)),
    (a) => composite('array of 2', [a], (type) => array(type, { length: 2 }), fc.tuple(a.values, a.values)),
    (a) => composite('array up to 3', [a], (type) => array(type, { max: 3 }), fc.array(a.values, few)),
    (a, b) => composite('tuple', [a, b], tuple, fc.tuple(a.values, b.values)),
    (a) => {
      const values = fc.array(a.values, few).map((items) => distinctSet(format, a, items));
      return composite('set', [a], (type) => set(type), values);
    },
    (a) => {
      const values = fc.array(fc.tuple<unknown[]>(keyValues, a.values), few).map((entries) => new Map(entries));
      return composite('map', [a], (type) => map(keyType, type), values);
    },
    (a) => {
      const values = fc.array(fc.tuple(keys, a.values), few).map(Object.fromEntries);
      return composite('record', [a], (type) => record(type), values);
    },
    pair,
    ...taggingsOf(format).map((tagging) => (a: Layout, b: Layout) => {
      // An internal tag needs keys to stand among.
      const parts = 'tag' in tagging && !('content' in tagging) ? [pair(a, b), pair(b, a)] : [a, b];
      const tagged = (tag: string, part: Layout) => part.values.map((value) => ({ tag, value }));
      const values = fc.oneof(fc.constant({ tag: 'Stop' }), tagged('A', parts[0]), tagged('B', parts[1]));
      return composite(
        `variant ${JSON.stringify(tagging)}`,
        parts,
        (A, B) => variant({ Stop: null, A, B }, tagging),
        values,
      );
    }),
    ...taggingsOf(format).map((tagging) => (a: Layout, b: Layout) => hierarchyLayout(tagging, a, b)),
    ...(format.keyed ? [untaggedLayout] : []),
    transparentLayout,
    (a) => {
      const values = a.values.map((content) => ({ content }));
      return composite('convert', [a], boxed, values, a.nullable);
    },
  ];
}

function layoutsOfDepth(format: TestFormat, depth: number): fc.Arbitrary<Layout> {
  const scalars = fc.constantFrom(...scalarLayouts(format));
  if (depth === 0) return scalars;
  const inner = layoutsOfDepth(format, depth - 1);
  const classes = classLayouts(inner, format.keyed);
  const wrapped = fc.tuple(fc.constantFrom(...wrappers(format)), inner, inner).map(([wrap, a, b]) => wrap(a, b));
  const unions = fc.tuple(classes, classes, fc.constantFrom(...taggingsOf(format))).map(([a, b, tagging]) => {
    const text = `union ${JSON.stringify(tagging)}(${a.text}, ${b.text})`;
    return layout(text, union({ A: a.type, B: b.type }, tagging), fc.oneof(a.values, b.values));
  });
  const flattened = fc.tuple(classes, inner, inner).map((parts) => flattenedLayout(...parts));
  return fc.oneof(
    { arbitrary: scalars, weight: depth < 3 ? 6 : 1 },
    { arbitrary: wrapped, weight: 7 },
    { arbitrary: classes, weight: 5 },
    { arbitrary: unions, weight: 1 },
    { arbitrary: flattened, weight: format.keyed ? 1 : 0 },
  );
}

/** mbon refuses what its crate cannot read back from a flattened class or an untagged or internally tagged enum. */
export function isCarried({ encode }: TestFormat, { type, skewed }: Layout, value: unknown) {
  try {
    encode(type, value, { jit: false });
    encode(skewed, value, { jit: false });
    return true;
  } catch (error) {
    return !error.message.includes('inside flatten, untagged or an internal tag');
  }
}

/** A random layout that the format can carry, with one of its values. */
export function layoutsWithValues(format: TestFormat): fc.Arbitrary<{ layout: Layout; value: unknown }> {
  return layoutsOfDepth(format, 3)
    .chain((drawn) => drawn.values.map((value) => ({ layout: drawn, value })))
    .filter((drawn) => isCarried(format, drawn.layout, drawn.value));
}
