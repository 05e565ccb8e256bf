import { invalid } from '../errors/fault.js';
import type { Check, ConvertLayout, ScalarLayout } from '../layout/layout.js';
import { shortestF32 } from '../value/sized-float.js';
import { describeInteger, type FloatKind, type IntegerKind, isBig, numberFitter, rangeOf } from '../wire/numbers.js';
import { fromBase64, toBase64 } from './base64.js';
import { converted, type Mapping, readItems } from './mapping.js';
import { NOT_FINITE } from './not-finite.js';

type Read = Mapping['read'];

/** The bound on the digits keeps `BigInt` quick. */
const DECIMAL = /^(0|-?[1-9]\d{0,39})$/;

function leaf<T>(check: Check, write: (value: T) => unknown, read: Read, key?: Mapping): Mapping {
  return {
    write(value) {
      check(value);
      return write(value as T);
    },
    read,
    key,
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

function integer(kind: IntegerKind, check: Check, asText = isBig(kind)): Mapping {
  const digits = leaf(check, String, digitsReader(kind));
  if (asText) return { ...digits, key: digits };
  return leaf(check, (value: number) => value + 0, wholeNumberReader(kind), digits);
}

function float(kind: FloatKind, check: Check): Mapping {
  const fit = numberFitter(kind);
  function write(value: number): unknown {
    if (!Number.isFinite(value)) return String(value);
    return kind === 'f32' ? shortestF32(Math.fround(value)) : value;
  }
  return leaf(check, write, (data, pass) => {
    if (Number.isFinite(data)) return kind === 'f32' ? fit(data as number) : data;
    if (pass.isLong(data)) return fit(Number(data));
    if (NOT_FINITE.includes(data)) return Number(data);
    if (typeof data !== 'number') throw pass.wrongType('a number', data);
    // JSON.parse turns a number that overflows into an infinity.
    throw invalid('a finite number', data, `if that is meant, send "${data}" in quotes`);
  });
}

function wellFormed(text: string): string {
  return /[\ud800-\udfff]/.test(text) ? text.replace(/\p{Cs}/gu, '\ufffd') : text;
}

/** Reads a string, such as the name of a variant. */
export const readString: Read = (data, pass) => {
  if (typeof data !== 'string') throw pass.wrongType('a string', data);
  return data;
};

function text(check: Check): Mapping {
  return leaf(check, wellFormed, readString, leaf(check, wellFormed, readString));
}

const readBool: Read = (data, pass) => {
  if (typeof data !== 'boolean') throw pass.wrongType('true or false', data);
  return data;
};

const readBoolKey: Read = (data) => {
  if (data !== 'true' && data !== 'false') throw invalid('"true" or "false"', data);
  return data === 'true';
};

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
  if (name === 'bool') return leaf(check, Boolean, readBool, leaf(check, String, readBoolKey));
  if (name === 'binary') return leaf(check, toBase64, readBinary);
  return name === 'unit' ? leaf(check, () => null, readUnit) : undefined;
}

/** The mapping of a conversion that has a form of its own in JSON. Its `to` checks the value. */
export function ownFormMapping({ as, to, from }: NonNullable<ConvertLayout['json']>): Mapping {
  const checked: Check = () => {};
  if (as === 'string') return converted(text(checked), to, from);
  if (as === 'number') return converted(float('f64', checked), to, from);
  const whole = integer(as, checked, false);
  return { ...converted(whole, to, from), key: converted(whole.key as Mapping, to, (digits) => from(String(digits))) };
}
