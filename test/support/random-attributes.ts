import fc from 'fast-check';
import { convert, NsonClass, NsonVariant, option, record, string, struct, tuple, variant } from 'nson';
import { decorate, make } from './classes.js';
import type { TestFormat } from './formats.js';
import { type Layout, layout } from './random-scalars.js';

/** The taggings that name their variant, as far as the format can carry them. */
export const taggingsOf = ({ keyed }: TestFormat) => (keyed ? [{}, { tag: 'type' }, { tag: 't', content: 'c' }] : [{}]);

export function transparentLayout(inner: Layout): Layout {
  const [type, skewed] = [inner.type, inner.skewed].map((held) => decorate(class {}, { held: [held] }));
  for (const Class of [type, skewed]) NsonClass({ transparent: true })(Class);
  const values = inner.values.map((held) => make(type, { held }));
  return layout(`transparent(${inner.text})`, type, values, { skewed, nullable: inner.nullable });
}

/** Flattens the class `part`, an optional struct and a record. The skewed twin has them in reverse. */
export function flattenedLayout(part: Layout, a: Layout, b: Layout): Layout {
  const fields = (side: 'type' | 'skewed') => [
    ['head', [a[side]]],
    ['part', [part.type, { flatten: true }]],
    ['maybe', [option(struct({ mark: b[side] })), { flatten: true }]],
    ['rest', [record(a[side]), { flatten: true }]],
  ];
  const Flat = decorate(class {}, Object.fromEntries(fields('type')));
  const skewed = decorate(class {}, Object.fromEntries(fields('skewed').reverse()));
  const maybe = fc.option(b.values.map((mark) => ({ mark })));
  const entries = fc.array(fc.tuple(fc.constantFrom('part', 'extra', '__proto__'), a.values), { maxLength: 2 });
  const values = fc
    .tuple(a.values, part.values, maybe, entries.map(Object.fromEntries))
    .map(([head, part, maybe, rest]) => make(Flat, { head, part, maybe, rest }));
  return layout(`flatten(${part.text}, ${a.text}, ${b.text})`, Flat, values, { skewed });
}

/** Two `@NsonVariant` classes under one base. The skewed twin of an internal tag comes after a field. */
export function hierarchyLayout(tagging: { tag?: string; content?: string }, a: Layout, b: Layout): Layout {
  const Base = decorate(class {}, { shared: [a.type] });
  NsonClass(tagging)(Base);
  const Plain = class extends Base {};
  const Rich = decorate(class extends Base {}, { own: [b.type] });
  NsonVariant('Rich', { index: 1 })(Rich);
  NsonVariant('Plain', { index: 0 })(Plain);
  const values = fc.oneof(
    a.values.map((shared) => make(Plain, { shared })),
    fc.tuple(a.values, b.values).map(([shared, own]) => make(Rich, { shared, own })),
  );
  const { tag, content } = tagging;
  const tagLater = (key: string) =>
    convert(struct({ own: option(b.skewed), [key]: string, shared: a.skewed }), {
      to: (value) => ({ ...value, [key]: value instanceof Rich ? 'Rich' : 'Plain' }),
      from: (value) => value,
    });
  const skewed = tag !== undefined && content === undefined ? tagLater(tag) : Base;
  return layout(`hierarchy ${JSON.stringify(tagging)}(${a.text}, ${b.text})`, Base, values, { skewed });
}

/** Each variant has a shape of its own, so that every value reads back as the variant that it was. */
export function untaggedLayout(a: Layout, b: Layout): Layout {
  const [type, skewed] = (['type', 'skewed'] as const).map((side) =>
    variant({ Stop: null, List: tuple(a[side]), Map: struct({ held: b[side] }) }, { untagged: true }),
  );
  const values = fc.oneof(
    fc.constant({ tag: 'Stop' }),
    a.values.map((item) => ({ tag: 'List', value: [item] })),
    b.values.map((held) => ({ tag: 'Map', value: { held } })),
  );
  return layout(`untagged(${a.text}, ${b.text})`, type, values, { skewed, nullable: true });
}
