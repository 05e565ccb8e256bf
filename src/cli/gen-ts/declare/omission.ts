import { isDeepStrictEqual } from 'node:util';
import { contentOf, type Expression } from '../crate/constants.js';
import type { Meta } from '../crate/meta.js';
import type { Syntax } from '../crate/syntax.js';
import { type Code, code } from '../print/code.js';
import { partOf } from '../twins/expressions.js';
import { type Given, innermost, type Site, type Twin } from '../twins/twin.js';
import { meaningOf } from './field-type.js';

/** When `skip_serializing_if` leaves a field out: where it has this one value, or is empty. */
export interface Omission {
  /** A test of a variable `value`. */
  readonly test: Code;
  /** The value that was left out. */
  readonly gap: Code;
}

/** What a predicate asks: the name of a method such as `is_empty`, or whether its argument equals a value. */
type Question = { readonly method: string } | { readonly equals: Given };

function isArgument(syntax: Syntax, name: string | undefined): boolean {
  return syntax.text.replace(/^[*&]+/, '') === name;
}

function questionIn(body: Expression, parameter: string | undefined): Question | undefined {
  const { kind, parts } = body.syntax;
  const [first, second, third] = parts;
  if (isArgument(body.syntax, parameter)) return { method: 'is_true' };
  if (kind === 'UnaryExpression' && first.text === '!' && isArgument(second, parameter)) return { method: 'not' };
  if (kind === 'CallExpression' && first.kind === 'FieldExpression') {
    const [receiver, method] = first.parts;
    // A newtype has the values of its one field.
    const isAsked = isArgument(receiver, parameter) || isArgument(receiver, `${parameter}.0`);
    return isAsked && second.parts.length === 0 && /^is_(empty|none)$/.test(method.text)
      ? { method: method.text }
      : undefined;
  }
  if (kind !== 'BinaryExpression' || second.text !== '==') return undefined;
  const other = isArgument(first, parameter) ? third : isArgument(third, parameter) && first;
  return other ? { equals: partOf(body, other) } : undefined;
}

function questionOf({ value = '' }: Meta, site: Site): Question | undefined {
  if (value.startsWith('<')) return { method: value.slice(value.lastIndexOf(':') + 1) };
  const found = meaningOf(value, site, 'values');
  if (found?.kind === 'foreign') return { method: found.path.at(-1) as string };
  if (found === undefined) {
    // A method of an alias is that of the type behind it.
    const isAlias = meaningOf(value.replace(/::\w+$/, ''), site)?.kind === 'alias';
    return isAlias ? { method: value.slice(value.lastIndexOf(':') + 1) } : undefined;
  }
  const syntax = found.kind === 'value' && contentOf(found.syntax);
  if (found.kind !== 'value' || !syntax) return undefined;
  const parameter = /^(?:&(?:'\w+)?\s*)?(\w+)/.exec(found.syntax.child('ParamList')?.parts[0]?.text ?? '')?.[1];
  return questionIn({ syntax, module: found.module, self: found.self }, parameter);
}

/** Only these are equal in JavaScript wherever they are in Rust. */
const PRIMITIVE = /^(-?(\d|Infinity)|'|true$|false$|null$)/;

/** What a predicate of the usual kinds comes to. */
export function omissionOf(predicate: Meta, twin: Twin, site: Site): Omission | undefined {
  const question = questionOf(predicate, site);
  if (!question) return undefined;
  const method = 'method' in question ? question.method : undefined;
  if (method === 'not') return { test: ['!value'], gap: ['false'] };
  if (method === 'is_true') return { test: ['value'], gap: ['true'] };
  const { isEmpty, some, length } = innermost(twin);
  const blank = site.run.valueOf(innermost(twin), 'default');
  if (method !== undefined) {
    if (method === 'is_none' && some) return { test: ['value === null'], gap: ['null'] };
    return method === 'is_empty' && isEmpty && blank ? { test: isEmpty, gap: blank } : undefined;
  }
  const gap = 'equals' in question ? site.run.valueOf(twin, question.equals) : undefined;
  if (gap?.length === 1 && PRIMITIVE.test(String(gap[0]))) return { test: code`value === ${gap}`, gap };
  const isBlank = gap && isEmpty && !length && isDeepStrictEqual(gap, site.run.valueOf(innermost(twin), 'default'));
  return isBlank ? { test: isEmpty, gap } : undefined;
}
