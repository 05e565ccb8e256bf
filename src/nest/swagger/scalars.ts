import { NOT_FINITE } from '../../json/not-finite.js';
import type { ConvertLayout } from '../../layout/layout.js';
import { layoutOf } from '../../layout/resolve.js';
import { integerKindOf, scalarNameOf } from '../../layout/scalars.js';
import type { AnyType } from '../../layout/type.js';
import { type IntegerKind, isBig, rangeOf } from '../../wire/numbers.js';
import type { Schema } from './schema.js';

function safeRange(kind: IntegerKind, scale = 1): Schema {
  const [min, max] = rangeOf(kind).map(Number);
  return {
    minimum: Math.max(min, Number.MIN_SAFE_INTEGER) / scale,
    maximum: Math.min(max, Number.MAX_SAFE_INTEGER) / scale,
  };
}

function integerAsNumber(kind: IntegerKind): Schema {
  return { type: 'integer', format: isBig(kind) || kind === 'u32' ? 'int64' : 'int32', ...safeRange(kind) };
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

function float(format: string): Schema {
  return {
    oneOf: [
      { type: 'number', format },
      { type: 'string', enum: [...NOT_FINITE] },
    ],
  };
}

const SCALARS: Record<string, Schema> = {
  f32: float('float'),
  f64: float('double'),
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

function innermostInteger(type: AnyType): IntegerKind {
  return integerKindOf(type) ?? innermostInteger((layoutOf(type) as ConvertLayout).inner);
}

/** The JSON form of a built-in conversion, unless it travels as its inner type. */
export function conversionSchema({ name, inner, scale, bound = 0 }: ConvertLayout): Schema | undefined {
  switch (name) {
    case 'Id':
      return { type: 'string', pattern: '^[0-9a-fA-F]{24}$' };
    case 'asNumber':
    case 'usize':
    case 'isize':
      return integerAsNumber(innermostInteger(inner));
    case 'fixed':
      return { type: 'number', ...safeRange(innermostInteger(inner), scale) };
    case "timestamp('ms')":
    case "timestamp('s')":
    case 'isoDate':
      return { type: 'string', format: 'date-time' };
    case 'uuid':
      return { type: 'string', format: 'uuid' };
    case 'bounded': {
      const maxLength = scalarNameOf(inner) === 'binary' ? 4 * Math.ceil(bound / 3) : bound;
      return { ...scalarSchema(inner), maxLength, 'x-max-bytes': bound };
    }
    default:
      return undefined;
  }
}
