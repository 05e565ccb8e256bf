import { evaluate } from '../crate/constants.js';
import { textOf } from '../crate/literals.js';
import { bracketed, type Code, call, code, core, global, type Imported, typeOnly } from '../print/code.js';
import { quoted } from '../print/text.js';
import { bytesOf, callOf } from './expressions.js';
import type { Twin } from './twin.js';

/** A twin with no more to it than its names. */
export function plain(type: Code | Imported, values: Code | string): Twin {
  return { type: code`${type}`, values: code`${values}` };
}

export function integer(name: string): Twin {
  const isWide = /64|128/.test(name);
  return {
    ...plain(core(name), isWide ? 'bigint' : 'number'),
    value(given, { resolver }) {
      const value = given === 'default' ? 0n : evaluate(given, resolver);
      return value === undefined ? undefined : [`${value}${isWide ? 'n' : ''}`];
    },
  };
}

const NAMED_FLOATS = new Map([
  ['::NAN', 'NaN'],
  ['::INFINITY', 'Infinity'],
  ['::NEG_INFINITY', '-Infinity'],
]);

export function float(name: string): Twin {
  return {
    ...plain(core(name), 'number'),
    value(given) {
      const text = given === 'default' ? '0' : given.syntax.text.replace(/(?<=\d)_+|\s|f(32|64)$/g, '');
      const named = NAMED_FLOATS.get(text.replace(/^f(32|64)::/, '::'));
      if (named) return [named];
      if (!/^-?\d+\.?\d*(e[+-]?\d+)?$/i.test(text)) return undefined;
      // An f32 is read as the nearest of its kind, and a `skipIf` compares with that.
      const isSingle = name === 'f32' || (given !== 'default' && given.syntax.text.endsWith('f32'));
      const value = isSingle ? Math.fround(Number(text)) : Number(text);
      return [Object.is(value, -0) ? '-0' : String(value)];
    },
  };
}

export const BOOL: Twin = {
  ...plain(core('bool'), 'boolean'),
  value: (given) =>
    given === 'default' ? ['false'] : given.syntax.kind === 'Boolean' ? [given.syntax.text] : undefined,
};

function textual(name: string, fallback: string): Twin {
  return {
    ...plain(core(name), 'string'),
    value(given) {
      const text = given === 'default' ? fallback : textOf(given.syntax);
      return text === undefined ? undefined : quoted(text);
    },
  };
}

export const CHAR: Twin = textual('char', '\0');

export const STRING: Twin = { ...textual('string', ''), isEmpty: ["value === ''"] };

export const UNIT: Twin = { ...plain(core('unit'), 'null'), isNullable: true, value: () => ['null'] };

const REFUSAL = code`() => { throw new ${global('TypeError')}('this enum has no variants'); }`;

/** An enum without variants. It may stand where no value of it travels, as in an `Option`. */
export const NEVER: Twin = plain(
  call(core('convert'), [core('u8')], bracketed('{', [code`to: ${REFUSAL}`, code`from: ${REFUSAL}`])),
  'never',
);

export const BINARY: Twin = {
  ...plain(core('binary'), [global('Uint8Array')]),
  isEmpty: ['value.length === 0'],
  value(given, run) {
    const bytes = bytesOf(given, run);
    if (!bytes?.length) return bytes && code`new ${global('Uint8Array')}()`;
    return code`${global('Uint8Array')}.of(${bytes.join(', ')})`;
  },
};

export function bounded(twin: Twin, most: Twin): Twin {
  return { ...twin, type: call(core('bounded'), twin.type, most.type) };
}

/** Bytes of one length, which the default fills with zeros. */
export function byteArray(length: Code): Twin {
  return {
    ...plain(call(core('bounded'), BINARY.type, length), BINARY.values),
    value: (given, run) => (given === 'default' ? code`new ${BINARY.values}(${length})` : BINARY.value?.(given, run)),
  };
}

const NANOSECONDS = new Map([
  ['Duration::from_secs', 10n ** 9n],
  ['Duration::from_millis', 10n ** 6n],
  ['Duration::from_micros', 10n ** 3n],
  ['Duration::from_nanos', 1n],
]);

export const DURATION: Twin = {
  ...plain(core('duration'), [typeOnly(core('Duration'))]),
  value(given, { resolver }) {
    const span = (nanos: bigint): Code => [`{ secs: ${nanos / 10n ** 9n}n, nanos: ${nanos % 10n ** 9n} }`];
    const { name = '', operands = [] } = (given !== 'default' && callOf(given, resolver)) || {};
    if (given === 'default' || name === 'Duration::ZERO') return span(0n);
    const [count, nanos] = operands.map((operand) => evaluate(operand, resolver));
    if (count === undefined) return undefined;
    if (name === 'Duration::new') return nanos === undefined ? undefined : span(count * 10n ** 9n + nanos);
    const unit = NANOSECONDS.get(name);
    return unit === undefined ? undefined : span(count * unit);
  },
};
