// The values of known types, from the calls that usually make them.
import { codec } from '../../../api/codec.js';
import { string } from '../../../layout/scalars.js';
import type { NsonType } from '../../../layout/type.js';
import { isoDate } from '../../../types/iso-date.js';
import { dateTimeText } from '../../../types/std/index.js';
import { uuid } from '../../../types/uuid.js';
import { type Expression, evaluate } from '../crate/constants.js';
import { textOf } from '../crate/literals.js';
import type { Syntax } from '../crate/syntax.js';
import { type Code, code, core, global } from '../print/code.js';
import { quoted } from '../print/text.js';
import { bytesOf, callOf, partOf } from './expressions.js';
import type { Given, Run, Twin } from './twin.js';

type Value = NonNullable<Twin['value']>;

/** The operand of a call whose name matches. */
function operandOf(given: Given, name: RegExp, { resolver }: Run): Expression | undefined {
  const made = given === 'default' ? undefined : callOf(given, resolver);
  return made?.operands?.length === 1 && name.test(made.name) ? made.operands[0] : undefined;
}

/** What a type reads from a string literal, which may be spelled otherwise than it writes it. */
function parsed<T>(type: NsonType<T>, given: Given): T | undefined {
  const text = given === 'default' ? undefined : textOf(given.syntax);
  if (text === undefined) return undefined;
  try {
    return codec(type).decode(codec(string).encode(text));
  } catch {
    return undefined;
  }
}

function dateAt(milliseconds: bigint | number | undefined): Code | undefined {
  const date = new Date(Number(milliseconds));
  return Number.isNaN(date.getTime()) ? undefined : code`new ${global('Date')}(${quoted(date.toISOString())})`;
}

/** For `"…".parse().unwrap()`. */
export function textValue(type: NsonType<string>): Value {
  return (given) => {
    const text = parsed(type, given);
    return text === undefined ? undefined : quoted(text);
  };
}

/** For chrono's `DateTime<Utc>`. */
export const dateValue: Value = (given, run) => {
  if (given === 'default') return dateAt(0);
  const milliseconds = operandOf(given, /::from_timestamp_millis$/, run);
  return dateAt(milliseconds ? evaluate(milliseconds, run.resolver) : parsed(isoDate, given)?.getTime());
};

/** The same as its exact text, which has no offset. */
export const utcTextValue: Value = (given) => {
  const text = given === 'default' ? '1970-01-01T00:00:00Z' : (parsed(dateTimeText, given) ?? '');
  const [fraction = ''] = /\.\d+/.exec(text) ?? [];
  const whole = new Date(text.replace(fraction, '')).toJSON();
  return whole ? quoted(whole.replace('.000', fraction)) : undefined;
};

export const uuidValue: Value = (given, run) => {
  const isNil = given === 'default' || callOf(given, run.resolver)?.name === 'Uuid::nil';
  const number = isNil ? 0n : evaluate(operandOf(given, /::from_u128$/, run), run.resolver);
  const digits = number?.toString(16).padStart(32, '0');
  return digits ? quoted(digits.replace(/(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-')) : textValue(uuid)(given, run);
};

export const idValue: Value = (given, run) => {
  const digits = bytesOf(operandOf(given, /::with_bytes$/, run), run)?.map((byte) =>
    byte.toString(16).padStart(2, '0'),
  );
  return digits && code`${core('Id')}.fromHex(${quoted(digits.join(''))})`;
};

export const timeStampValue: Value = (given, { resolver }) => {
  const count = given === 'default' ? undefined : evaluate(given, resolver);
  return count === undefined ? undefined : code`new ${core('TimeStamp')}(${String(count)}n)`;
};

/** For a type whose only maker is a call with one operand, as `NonZeroU8::new(1)`. */
export function madeFrom(inner: Twin, maker: RegExp): Value {
  return (given, run) => {
    const operand = operandOf(given, maker, run);
    return operand && run.valueOf(inner, operand);
  };
}

/** For `Result` and `Bound`: the twin that each variant holds, by its name. */
export function variantValue(variants: Readonly<Record<string, Twin | null>>): Value {
  return (given, run) => {
    const { meaning, operands = [] } = (given !== 'default' && callOf(given, run.resolver)) || {};
    const tag = meaning?.kind === 'foreign' ? (meaning.path.at(-1) as string) : '';
    const held = Object.hasOwn(variants, tag) ? variants[tag] : undefined;
    if (held === null) return code`{ tag: ${quoted(tag)} }`;
    const value = held && operands[0] && run.valueOf(held, operands[0]);
    return value && code`{ tag: ${quoted(tag)}, value: ${value} }`;
  };
}

/** For `1..5`, `1..=5` and `Range { start: 1, end: 5 }`. */
export function rangeValue(index: Twin): Value {
  return (given, run) => {
    if (given === 'default') return undefined;
    const { syntax } = given;
    const named = (name: string): Syntax | undefined =>
      syntax.child('FieldInitializerList')?.parts.find(({ parts }) => parts[0]?.text === name)?.parts[1];
    const ends = syntax.kind === 'RangeExpression' ? syntax.parts : [named('start'), named('end')];
    const [start, end] = ends.map((one) => one && run.valueOf(index, partOf(given, one)));
    return start && end && code`{ start: ${start}, end: ${end} }`;
  };
}
