import { NOT_FINITE } from '../json/not-finite.js';
import type { JsonForm } from '../layout/forms.js';
import { integerKindOf, scalarNameOf } from '../layout/scalars.js';
import type { AnyType } from '../layout/type.js';
import { type IntegerKind, isBig, rangeOf } from '../wire/numbers.js';
import type { Schema } from './schema.js';

function integerAsNumber(kind: IntegerKind): Schema {
  const [min, max] = rangeOf(kind).map(Number);
  const [minimum, maximum] = [Math.max(min, Number.MIN_SAFE_INTEGER), Math.min(max, Number.MAX_SAFE_INTEGER)];
  return { type: 'integer', format: isBig(kind) || kind === 'u32' ? 'int64' : 'int32', minimum, maximum };
}

/** `minimum` and `maximum` apply to numbers only. */
function integerAsText(kind: IntegerKind): Schema {
  const [min, max] = rangeOf(kind).map(String);
  const signed = kind[0] === 'i';
  return {
    type: 'string',
    format: `${signed ? '' : 'u'}int${kind.slice(1)}`,
    pattern: `^(0|${signed ? '-?' : ''}[1-9][0-9]{0,${max.length - 1}})$`,
    'x-minimum': min,
    'x-maximum': max,
  };
}

const NOT_FINITE_TEXT = { type: 'string', enum: [...NOT_FINITE] };

const SCALARS: Record<string, Schema> = {
  f32: { oneOf: [{ type: 'number', format: 'float' }, NOT_FINITE_TEXT] },
  f64: { oneOf: [{ type: 'number', format: 'double' }, NOT_FINITE_TEXT] },
  bool: { type: 'boolean' },
  string: { type: 'string' },
  char: { type: 'string', minLength: 1, maxLength: 1 },
  binary: { type: 'string', format: 'byte' },
};

/** The JSON form of a scalar, unless it travels as its fallback. */
export function scalarSchema(type: AnyType): Schema | undefined {
  const kind = integerKindOf(type);
  if (kind) return isBig(kind) ? integerAsText(kind) : integerAsNumber(kind);
  return SCALARS[scalarNameOf(type) ?? ''];
}

/** The form that a type has in JSON alone. */
export function formSchema({ as }: JsonForm): Schema {
  return as === 'string' || as === 'number' ? { type: as } : integerAsNumber(as);
}
