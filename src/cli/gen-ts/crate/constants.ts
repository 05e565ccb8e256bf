import { where } from '../problem.js';
import { integerOf } from './literals.js';
import type { Scope, Value } from './model.js';
import type { Resolver } from './resolve.js';
import type { Syntax } from './syntax.js';

/** An expression, and where its names are looked up. */
export interface Expression extends Scope {
  readonly syntax: Syntax;
}

/** Values that name each other do not compile, but must not hang us. */
export const DEEPEST_EXPRESSION = 64;

const OPERATORS: Readonly<Record<string, (left: bigint, right: bigint) => bigint | undefined>> = {
  '+': (left, right) => left + right,
  '-': (left, right) => left - right,
  '*': (left, right) => left * right,
  '/': (left, right) => (right === 0n ? undefined : left / right),
  '%': (left, right) => (right === 0n ? undefined : left % right),
  '<<': (left, right) => (right > 128n ? undefined : left << right),
  '>>': (left, right) => (right < 0n ? undefined : left >> right),
  '&': (left, right) => left & right,
  '|': (left, right) => left | right,
  '^': (left, right) => left ^ right,
  div_ceil: (left, right) => (right > 0n && left >= 0n ? (left + right - 1n) / right : undefined),
  pow: (left, right) => (right < 0n || right > 128n ? undefined : left ** right),
};

/** The value as that integer type holds it. Any other type leaves it as it is. */
export function wrapped(value: bigint, type: string): bigint {
  const [, sign, bits] = /^([ui])(\d+|size)$/.exec(type) ?? [];
  return sign ? BigInt[sign === 'u' ? 'asUintN' : 'asIntN'](Number(bits) || 64, value) : value;
}

/** The one expression in a block, in parentheses, or in the body of a constant or a function. */
export function contentOf(syntax: Syntax | undefined): Syntax | undefined {
  if (syntax?.kind === 'ConstItem' || syntax?.kind === 'StaticItem') return contentOf(syntax.after('='));
  if (syntax?.kind === 'FunctionItem') return contentOf(syntax.child('Block'));
  if (!syntax || !/^(Block|(Parenthesized|Return)Expression|ExpressionStatement)$/.test(syntax.kind)) return syntax;
  return syntax.parts.length === 1 ? contentOf(syntax.parts[0]) : undefined;
}

export function bodyOf({ syntax, module, self }: Value): Expression | undefined {
  const content = contentOf(syntax);
  return content && { syntax: content, module, self };
}

/** `u8::MAX` and its like. */
function limitOf([, ...path]: readonly string[]): bigint | undefined {
  const [, sign, bits, name] = /^([ui])(\d+) (MAX|MIN|BITS)$/.exec(path.join(' ')) ?? [];
  if (!sign) return undefined;
  if (name === 'BITS') return BigInt(bits);
  const least = sign === 'u' ? 0n : -(1n << BigInt(Number(bits) - 1));
  return name === 'MIN' ? least : least + (1n << BigInt(bits)) - 1n;
}

/** The value of a constant integer expression, if it can be had without running code. `within` are the constants on the way. */
export function evaluate(
  expression: Expression | undefined,
  resolver: Resolver,
  within: readonly string[] = [],
): bigint | undefined {
  const syntax = contentOf(expression?.syntax);
  if (!expression || !syntax) return undefined;
  const numberOf = (part: Syntax | undefined): bigint | undefined =>
    part && evaluate({ ...expression, syntax: part }, resolver, within);
  const apply = (operator: string, left?: bigint, right?: bigint): bigint | undefined =>
    left === undefined || right === undefined || !Object.hasOwn(OPERATORS, operator)
      ? undefined
      : OPERATORS[operator](left, right);
  const [first, second, third] = syntax.children;

  if (syntax.kind === 'BinaryExpression') return apply(second.text, numberOf(first), numberOf(third));
  if (syntax.kind === 'UnaryExpression') return first.text === '-' ? apply('-', 0n, numberOf(second)) : undefined;
  if (syntax.kind === 'TypeCastExpression') {
    const value = /^[ui](\d+|size)$/.test(third.text) ? numberOf(first) : undefined;
    return value === undefined ? undefined : wrapped(value, third.text);
  }
  if (syntax.kind === 'CallExpression') {
    const bits = /^(?:(?:std|core)::)?(?:mem::)?size_of::<[uif](\d+)>\(\)$/.exec(syntax.text)?.[1];
    if (bits) return BigInt(bits) / 8n;
    if (first.kind !== 'FieldExpression') return undefined;
    return apply(first.parts[1].text, numberOf(first.parts[0]), numberOf(second.parts[0]));
  }
  if (!syntax.isPath) return integerOf(syntax);
  const found = resolver.resolve(syntax.path, expression, 'values');
  if (found?.kind === 'foreign') return found.path[0] === 'std' ? limitOf(found.path) : undefined;
  if (found?.kind !== 'value') return undefined;
  const name = `${where(found.syntax.place)} ${found.syntax.text}`;
  const value = within.includes(name) ? undefined : evaluate(bodyOf(found), resolver, [...within, name]);
  return value === undefined ? undefined : wrapped(value, found.syntax.after(':')?.text ?? '');
}
