import { evaluate } from '../crate/constants.js';
import { textOf } from '../crate/literals.js';
import { type Code, call, code, core, global, type Imported, typeOnly } from '../print/code.js';
import { quoted } from '../print/text.js';
import { callOf } from './expressions.js';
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

export function float(name: string): Twin {
  return {
    ...plain(core(name), 'number'),
    value(given) {
      const text = given === 'default' ? '0' : given.syntax.text.replace(/[_\s]|f(32|64)$/g, '');
      if (!/^-?\d+\.?\d*(e[+-]?\d+)?$/i.test(text)) return undefined;
      return [Object.is(Number(text), -0) ? '-0' : String(Number(text))];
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

export const BINARY: Twin = {
  ...plain(core('binary'), [global('Uint8Array')]),
  isEmpty: ['value.length === 0'],
  value: (given) => (given === 'default' ? code`new ${global('Uint8Array')}()` : undefined),
};

export function bounded(twin: Twin, most: Twin): Twin {
  return { ...twin, type: call(core('bounded'), twin.type, most.type) };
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
