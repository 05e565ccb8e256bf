import { invalid } from '../errors/fault.js';
import type { ConvertLayout, MapLayout, ScalarLayout } from '../layout/layout.js';
import { checkedId, f64, scalar, string } from '../layout/scalars.js';
import { type AnyType, defineType, ownLayout } from '../layout/type.js';
import { array } from '../types/array.js';
import { millisecondsOf, parseDate } from '../types/iso-date.js';
import { tuple } from '../types/struct.js';
import { Id, isIdHex } from '../value/id.js';
import { asNumberName } from './leaves.js';

/** A `Date`, in the text that `JSON.stringify` gives it. */
const dateText = defineType({
  kind: 'convert',
  inner: string,
  to: (date) => new Date(millisecondsOf(date)).toISOString(),
  from: parseDate,
});

/** The value itself travels as `inner`, but with the checks and the rounding of its conversion, both ways. */
function unconverted({ to, from }: ConvertLayout, inner: AnyType): AnyType {
  const thereAndBack = (value: unknown): unknown => from(to(value));
  return defineType({ kind: 'convert', inner, to: thereAndBack, from: thereAndBack });
}

const idAsHex = defineType({
  kind: 'convert',
  inner: string,
  to: (id) => checkedId(id).toHex(),
  from(hex: string): Id {
    if (!isIdHex(hex)) throw invalid('an Id of 24 hexadecimal digits', hex);
    return Id.fromHex(hex);
  },
});

function integerAsNumber({ inner, to, from }: ConvertLayout): AnyType {
  const { name, check } = ownLayout(inner) as ScalarLayout;
  return defineType({ kind: 'convert', inner: scalar(asNumberName(name), check), to, from });
}

/** The built-in conversions that have a form of their own in JSON. */
export function adapt(layout: ConvertLayout): AnyType | undefined {
  switch (layout.name) {
    case 'Id':
      return idAsHex;
    case 'asNumber':
    case 'usize':
    case 'isize':
      return integerAsNumber(layout);
    case 'fixed':
      return unconverted(layout, f64);
    case "timestamp('ms')":
    case "timestamp('s')":
      return unconverted(layout, dateText);
    case 'isoDate':
      return dateText;
    default:
      return undefined;
  }
}

/** A map as an array of `[key, value]`. */
export function asPairs(layout: MapLayout): AnyType {
  return defineType({
    kind: 'convert',
    inner: array(tuple(layout.key, layout.value)),
    to: layout.entries,
    from(pairs: [unknown, unknown][]): unknown {
      const collection = layout.create();
      for (const [key, value] of pairs) layout.add(collection, key, value);
      return collection;
    },
  });
}
