import { bodyOf, contentOf, DEEPEST_EXPRESSION, type Expression, evaluate } from '../crate/constants.js';
import { parseExpression } from '../crate/parse.js';
import type { Meaning, Resolver } from '../crate/resolve.js';
import type { Syntax } from '../crate/syntax.js';
import type { Code } from '../print/code.js';
import type { Given, Run, Twin } from './twin.js';

const CONVERTING_METHODS = /^(into|parse|to_string|to_owned|to_vec|clone)$/;
const WRAPPERS =
  /^(Box|Rc|Arc|Cell|RefCell|Mutex|RwLock|Atomic\w+|ByteArray)::new$|^Cow::(Borrowed|Owned)$|::from$|\b(Wrapping|Saturating|Reverse)$|^support::(LongArray|Pairs|Varint)$/;
const FALLIBLE_MAKERS = /(\.\s*parse|NonZero\w*::new|::from_timestamp_millis)$/;
const EMPTY_COLLECTIONS = /(String|Vec|VecDeque|Map|Set|PathBuf|ByteBuf|Bytes)::new$/;

/** A path, or a call of one. */
export interface Call {
  readonly meaning: Meaning | undefined;
  /** The last two names of the path, as `Duration::new`. */
  readonly name: string;
  /** Absent for a bare path. */
  readonly operands?: readonly Expression[];
}

export function partOf(whole: Expression, syntax: Syntax): Expression {
  return { ...whole, syntax };
}

export function callOf(expression: Expression, resolver: Resolver): Call | undefined {
  const { syntax } = expression;
  const [callee, list] = syntax.kind === 'CallExpression' ? syntax.children : [syntax];
  if (!callee.isPath && callee.kind !== 'GenericFunction') return undefined;
  return {
    meaning: resolver.resolve(callee.path, expression, 'values'),
    name: callee.path.slice(-2).join('::'),
    operands: list?.parts.map((operand) => partOf(expression, operand)),
  };
}

/** The same value, one step nearer to a literal. */
interface Step {
  readonly next: Given | undefined;
  /** The step may change its type. */
  readonly converts?: boolean;
  /** The value is of a type that may not give back what it was made from. */
  readonly mayAlter?: boolean;
}

function step(expression: Expression, resolver: Resolver): Step | undefined {
  const { syntax } = expression;
  const content = syntax.kind === 'ReferenceExpression' ? syntax.parts[0] : contentOf(syntax);
  if (content !== syntax) return { next: content && partOf(expression, content) };
  const [head, list] = syntax.parts;
  if (syntax.kind === 'MacroInvocation' && head.text === 'vec') {
    const items = parseExpression(`[${list.text.slice(1, -1)}]`, syntax.place);
    return { next: items && partOf(expression, items) };
  }
  const [receiver, method] = syntax.kind === 'CallExpression' && head.kind === 'FieldExpression' ? head.parts : [];
  if (method && CONVERTING_METHODS.test(method.text))
    return { next: partOf(expression, receiver), converts: true, mayAlter: method.text === 'parse' };
  // What is unwrapped here stands for its value already.
  if (method && /^(unwrap|expect)$/.test(method.text))
    return { next: FALLIBLE_MAKERS.test(receiver.parts[0]?.text ?? '') ? partOf(expression, receiver) : undefined };

  const { meaning, name = '', operands } = callOf(expression, resolver) ?? {};
  if (meaning?.kind === 'value') return operands?.length ? { next: undefined } : { next: bodyOf(meaning) };
  if (operands?.length === 0 && name.endsWith('::default')) return { next: 'default' };
  if (meaning?.kind !== 'foreign') return undefined;
  if (operands?.length === 0 && EMPTY_COLLECTIONS.test(name)) return { next: 'default' };
  if (operands?.length !== 1 || !WRAPPERS.test(name)) return undefined;
  const converts = name.endsWith('from');
  return { next: operands[0], converts, mayAlter: converts && meaning.path[0] !== 'std' };
}

/** Follows constants and functions, and drops what only wraps or copies a value. */
export function simplified(given: Given, resolver: Resolver): Given | undefined {
  let current: Given | undefined = given;
  let wasConverted = false;
  for (let steps = 0; typeof current === 'object' && steps < DEEPEST_EXPRESSION; steps++) {
    const taken = step(current, resolver);
    if (!taken) return current;
    if (wasConverted && taken.mayAlter) return undefined;
    wasConverted ||= taken.converts === true;
    current = taken.next;
  }
  // The default of another type, converted, need not be this type's.
  return current === 'default' && !wasConverted ? current : undefined;
}

/** The items of `[a, b]`, as they are listed. The default has none. */
export function itemsOf(given: Given | undefined): Expression[] | undefined {
  if (given === 'default') return [];
  if (given?.syntax.kind !== 'ArrayExpression' || given.syntax.child(';')) return undefined;
  return given.syntax.parts.map((part) => partOf(given, part));
}

/** The numbers in such a list, if all of them can be had. */
export function bytesOf(given: Given | undefined, { resolver }: Run): bigint[] | undefined {
  const numbers = itemsOf(given)?.map((item) => evaluate(item, resolver));
  return numbers?.every((number) => number !== undefined) ? numbers : undefined;
}

/** The values of several twins, if all of them can be had. */
export function valuesOf(twins: readonly Twin[], given: readonly Given[] | 'default', run: Run): Code[] | undefined {
  if (given !== 'default' && given.length !== twins.length) return undefined;
  const values = twins.map((twin, index) => run.valueOf(twin, given === 'default' ? given : given[index]));
  return values.every((value) => value !== undefined) ? values : undefined;
}
