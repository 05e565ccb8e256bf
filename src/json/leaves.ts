import { invalid } from '../errors/fault.js';
import type { JsonForm } from '../layout/forms.js';
import type { Check, ScalarLayout } from '../layout/layout.js';
import { shortestF32 } from '../value/sized-float.js';
import {
  describeInteger,
  type FloatKind,
  type IntegerKind,
  isBig,
  nearestNumber,
  numberFitter,
  rangeOf,
} from '../wire/numbers.js';
import { isWellFormed, wellFormed } from '../wire/well-formed.js';
import { fromBase64, toBase64 } from './base64.js';
import { callOf } from './generated/parts.js';
import { withShortcut } from './generated/simple.js';
import { type Emitter, type Mapping, readItems } from './mapping.js';
import { NOT_FINITE } from './not-finite.js';
import { converted } from './wrappers.js';

const MAX_SAFE = Number.MAX_SAFE_INTEGER;

type Read = Mapping['read'];

/** The bound on the digits keeps `BigInt` quick. */
const DECIMAL = /^(0|-?[1-9]\d{0,39})$/;

function leaf<T>(check: Check, write: (value: T) => unknown, read: Read): Mapping {
  return {
    write(value) {
      check(value);
      return write(value as T);
    },
    read,
  };
}

function wholeNumberReader(kind: IntegerKind): Read {
  const fit = numberFitter(kind);
  const [min, max] = rangeOf(kind).map(Number);
  // Adding zero drops the sign of -0, which an integer does not have.
  return (data, pass) => {
    if (typeof data === 'number' && (data | 0) === data && data >= min && data <= max) return data + 0;
    const number = pass.rounded(data) as number;
    if (!Number.isInteger(number)) throw pass.wrongType('a whole number', data);
    fit(number);
    return number + 0;
  };
}

function digitsReader(kind: IntegerKind): Read {
  const fit = numberFitter(kind);
  const expected = `${describeInteger(kind)} as a string of digits`;
  return (data, pass) => {
    if (typeof data === 'string') {
      if (!DECIMAL.test(data)) throw invalid(expected, data);
      return fit(BigInt(data));
    }
    if (pass.isLong(data) || Number.isSafeInteger(data)) return fit(data as number | bigint);
    if (!Number.isInteger(data)) throw pass.wrongType(expected, data);
    throw invalid(expected, data, 'so large a number loses digits, so put it in quotes');
  };
}

/** Operators are quick even before the engine has optimised the code. A negative zero has a sign to drop. */
function isPlainInteger(input: string, min: number, max: number): string {
  const isWhole = `typeof ${input} === 'number' && (${input} ${min < 0 ? '|' : '>>>'} 0) === ${input}`;
  return `${isWhole} && ${input} >= ${min} && ${input} <= ${max} && (${input} !== 0 || 1 / ${input} > 0)`;
}

function integer(kind: IntegerKind, check: Check, asText = isBig(kind)): Mapping {
  const digits = leaf(check, String, digitsReader(kind));
  if (asText) return { ...digits, key: digits };
  const [min, max] = rangeOf(kind).map((end) => Math.max(-MAX_SAFE, Math.min(MAX_SAFE, nearestNumber(end))));
  const isInRange = (value: unknown): boolean =>
    Number.isInteger(value) && (value as number) >= min && (value as number) <= max;
  function write(value: unknown): number {
    if (!isInRange(value)) check(value);
    return (value as number) + 0;
  }
  return withShortcut({ write, read: wholeNumberReader(kind), key: digits }, (value) =>
    isPlainInteger(value, min, max),
  );
}

const isFiniteNumber = (input: string): string => `typeof ${input} === 'number' && ${input} - ${input} === 0`;

function float(kind: FloatKind, check: Check): Mapping {
  const fit = numberFitter(kind);
  function write(value: unknown): unknown {
    if (kind === 'f64' && Number.isFinite(value)) return value;
    check(value);
    return Number.isFinite(value) ? shortestF32(Math.fround(value as number)) : String(value);
  }
  const read: Read = (data, pass) => {
    if (Number.isFinite(data)) return kind === 'f32' ? fit(data as number) : data;
    if (pass.isLong(data)) return fit(nearestNumber(data));
    if (NOT_FINITE.includes(data)) return Number(data);
    if (typeof data !== 'number') throw pass.wrongType('a number', data);
    // JSON.parse turns a number that overflows into an infinity.
    throw invalid('a finite number', data, `if that is meant, send "${data}" in quotes`);
  };
  return kind === 'f32' ? { write, read } : withShortcut({ write, read }, isFiniteNumber);
}

/** Reads a string, such as the name of a variant. */
export const readString: Read = (data, pass) => {
  if (typeof data !== 'string') throw pass.wrongType('a string', data);
  return data;
};

const isString = (input: string): string => `typeof ${input} === 'string'`;

function text(check: Check): Mapping {
  function write(value: unknown): string {
    if (typeof value !== 'string') check(value);
    return wellFormed(value as string);
  }
  return withShortcut(
    { write, read: readString, key: { write, read: readString } },
    (value, code) => `${isString(value)} && ${code.use(isWellFormed, 'isWellFormed')}(${value})`,
    isString,
  );
}

/** A type's own form in text. What its `to` gives needs no check. */
function ownText({ to, from }: JsonForm): Mapping {
  const key: Mapping = { write: (value) => to(value), read: (data, pass) => from(readString(data, pass) as string) };
  const emitter: Emitter = {
    write: (code, value) => `${code.use(to, 'toText')}(${value})`,
    read: (code, data) =>
      `${isString(data)} ? ${code.use(from, 'fromText')}(${data}) : ${callOf(code, 'read', key, data)}`,
  };
  return { ...key, key, emitter };
}

const readBool: Read = (data, pass) => {
  if (typeof data !== 'boolean') throw pass.wrongType('true or false', data);
  return data;
};

const readBoolKey: Read = (data) => {
  if (data !== 'true' && data !== 'false') throw invalid('"true" or "false"', data);
  return data === 'true';
};

function flag(check: Check): Mapping {
  function write(value: unknown): unknown {
    if (typeof value !== 'boolean') check(value);
    return value;
  }
  const key = leaf(check, String, readBoolKey);
  return withShortcut({ write, read: readBool, key }, (value) => `typeof ${value} === 'boolean'`);
}

const readByte = /* @__PURE__ */ wholeNumberReader('u8');

/** serde_json writes bytes as an array of numbers. */
const readBinary: Read = (data, pass) => {
  if (Array.isArray(data)) return Uint8Array.from(readItems(data, data.length, readByte, 1, pass) as number[]);
  if (typeof data !== 'string') throw pass.wrongType('a base64 string or an array of bytes', data);
  const bytes = fromBase64(data);
  if (!bytes) throw invalid('base64 (letters, digits, + and /)', data);
  return bytes;
};

const readUnit: Read = (data, pass) => {
  if (data !== null) throw pass.wrongType('null', data);
  return null;
};

/** The mapping of a scalar that JSON has. An integer of 64 bits or more is text. */
export function scalarMapping({ name, check }: ScalarLayout): Mapping | undefined {
  if (/^[ui]\d+$/.test(name)) return integer(name as IntegerKind, check);
  if (name === 'f32' || name === 'f64') return float(name, check);
  if (name === 'string') return text(check);
  if (name === 'bool') return flag(check);
  if (name === 'binary') return leaf(check, toBase64, readBinary);
  return name === 'unit' ? leaf(check, () => null, readUnit) : undefined;
}

/** The mapping of a conversion that has a form of its own in JSON. Its `to` checks the value. */
export function ownFormMapping(form: JsonForm): Mapping {
  const { as, to, from } = form;
  const checked: Check = () => {};
  if (as === 'string') return ownText(form);
  if (as === 'number') return converted(float('f64', checked), to, from);
  const whole = integer(as, checked, false);
  return { ...converted(whole, to, from), key: converted(whole.key as Mapping, to, (digits) => from(String(digits))) };
}
