import * as n from 'nson';
import { decorate, make } from '../support/classes.js';
import { type FrozenCases, of, type Typed } from './case.js';

enum Named {
  Running = 'On',
  Stopped = 'Off',
}

enum Numbered {
  On = 5,
  Off = 9,
}

const each = (type: Typed['type'], ...values: unknown[]) => of(n.array(type, { length: values.length }), values);

function subclassesOf(Base: new () => object) {
  const Dot = class extends Base {};
  const Circle = decorate(class extends Base {}, { radius: [n.i32] });
  return { Dot, Circle, values: [new Dot(), make(Circle, { radius: -300 })] };
}

/** The three ways to declare an enum with data, under one tagging. */
function tagged(suffix: string, tagging?: n.EnumOptions): FrozenCases {
  const members = subclassesOf(class {});
  n.NsonClass()(members.Dot);

  class Base {}
  n.NsonClass(tagging)(Base);
  const variants = subclassesOf(Base);
  n.NsonVariant('Circle', { index: 1 })(variants.Circle);
  n.NsonVariant('Dot', { index: 0 })(variants.Dot);

  const shape = n.variant({ Dot: null, Circle: n.struct({ radius: n.i32 }) }, tagging);
  return {
    [`variant${suffix}`]: each(shape, { tag: 'Dot' }, { tag: 'Circle', value: { radius: -300 } }),
    [`union${suffix}`]: each(n.union({ Dot: members.Dot, Circle: members.Circle }, tagging), ...members.values),
    [`NsonVariant${suffix}`]: each(Base, ...variants.values),
  };
}

const Newer = n.enumeration(['Lit', 'Off', 'Dimmed']);

function flattened(tagging?: n.EnumOptions) {
  const shape = n.variant({ Circle: n.struct({ radius: n.i32 }) }, tagging);
  const Holder = decorate(class {}, { id: [n.u8], shape: [shape, { flatten: true }] });
  return of(Holder, make(Holder, { id: 1, shape: { tag: 'Circle', value: { radius: -300 } } }));
}

export const enums: FrozenCases = {
  enumeration: each(n.enumeration(['On', 'Off']), 'Off', 'On'),
  'enumeration: string enum': each(n.enumeration(Named), Named.Stopped, Named.Running),
  'enumeration: numeric enum': each(n.enumeration(Numbered), Numbered.Off, Numbered.On),
  discriminants: each(n.enumeration(['On', 'Off'], { discriminants: [5, 9] }), 'Off', 'On'),
  repr: each(n.enumeration(['On', 'Off'], { repr: n.u8 }), 'Off', 'On'),
  'variant: each payload': each(
    n.variant({ Stop: null, Level: n.u8, Span: n.tuple(n.u8, n.u16), Fade: n.struct({ to: n.u8 }) }),
    { tag: 'Stop' },
    { tag: 'Level', value: 200 },
    { tag: 'Span', value: [1, 300] },
    { tag: 'Fade', value: { to: 9 } },
  ),
  'aliases: old variant': {
    ...each(n.enumeration(['On', 'Off'], { aliases: { On: ['Lit'] } }), 'On', 'Off'),
    writer: each(Newer, 'Lit', 'Off'),
  },
  other: {
    ...each(n.enumeration(['Lit', 'Odd'], { other: 'Odd' }), 'Lit', 'Odd'),
    writer: each(Newer, 'Lit', 'Dimmed'),
  },
  indexes: each(n.enumeration(['Lit', 'Dimmed'], { indexes: { Dimmed: 2 } }), 'Lit', 'Dimmed'),
  'flatten: enum': flattened(),
  'flatten: enum with tag': flattened({ tag: 'type' }),
  'flatten: untagged enum': flattened({ untagged: true }),
  ...tagged(''),
  ...tagged(': tag', { tag: 'type' }),
  ...tagged(': content', { tag: 't', content: 'c' }),
  ...tagged(': untagged', { untagged: true }),
};
