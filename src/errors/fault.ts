import { brand } from './brand.js';
import { describe, quote, shorten } from './describe.js';
import { NsonError, type NsonErrorCode } from './error.js';

/** One step of a path: a name, or an index or other key. `undefined` adds no step. */
export type Step = string | number | bigint | undefined;

/**
 * A failure on its way up. It gathers its path while unwinding, so that success pays nothing for paths, and has no
 * stack trace, so that trying the variants of an untagged enum is cheap. `toError` turns it into what users see.
 */
export class Fault {
  /** Innermost first. */
  readonly steps: Step[] = [];
  /** The fault belongs to the message as a whole, and takes no path. */
  whole = false;
  cause: unknown;
  /** For `TRUNCATED`: the input must reach this offset before another attempt can get further. */
  needed = 0;
  /** For `MISSING_FIELD`: the key. */
  declare missing?: string;

  constructor(
    public code: NsonErrorCode,
    public reason: string,
    public offset?: number,
  ) {}
}
brand(Fault, 'Fault');

export function invalid(expected: string, found: unknown, remedy?: string): Fault {
  return new Fault('INVALID_VALUE', `expected ${expected}, found ${describe(found)}${remedy ? `; ${remedy}` : ''}`);
}

export function mismatch(expected: string, found: string, offset?: number): Fault {
  const isNull = found === 'unit' || found === 'null';
  const remedy = isNull ? 'use option(...) to allow null' : 'check that both sides use one type';
  return new Fault('TYPE_MISMATCH', `expected ${expected}, found ${isNull ? 'null' : found}; ${remedy}`, offset);
}

export function malformed(reason: string, offset: number): Fault {
  return new Fault('MALFORMED', `${reason}; the bytes are damaged or in another format`, offset);
}

/** Whether this is the runtime's error for a stack overflow. */
export function isStackFull(thrown: unknown): boolean {
  const { message } = Object(thrown) as Error;
  // No regular expression here: compiling one at the end of the stack aborts Node 20 and 22.
  return (
    typeof message === 'string' &&
    (message.startsWith('Maximum call stack size exceeded') || message.startsWith('too much recursion'))
  );
}

/** Whatever else is thrown during a call comes from the user's code, or from the end of the stack. */
function faultFrom(thrown: unknown): Fault {
  const { message } = Object(thrown) as Error;
  const text = typeof message === 'string' ? message : describe(thrown);
  const fault = isStackFull(thrown)
    ? new Fault('LIMIT_EXCEEDED', 'the value is nested more deeply than the call stack allows; lower maxDepth')
    : new Fault('INVALID_VALUE', `your own code threw ${quote(shorten(text, 200))}`);
  fault.cause = thrown;
  return fault;
}

/** Adds a step to the path of what was thrown, and gives it `offset` if it has none yet. */
export function within(thrown: unknown, step: Step, offset?: number): Fault {
  const fault = thrown instanceof Fault ? thrown : faultFrom(thrown);
  if (step !== undefined && !fault.whole) fault.steps.push(step);
  fault.offset ??= offset;
  return fault;
}

/** The second pattern is slow to compile, so plain ASCII is spared it. */
function isName(step: string): boolean {
  return /^[a-z_$][\w$]*$/i.test(step) || /^[#\p{ID_Start}_$][\p{ID_Continue}$]*$/u.test(step);
}

/** Outermost step first. */
export function formatPath(steps: readonly Step[]): string {
  return steps.reduce<string>((path, step) => {
    if (typeof step !== 'string') return step === undefined ? path : `${path}[${step}]`;
    // A key from the input can be megabytes long, and quoting can make it six times longer.
    if (step.length > 1024 || !isName(step)) return `${path}[${quote(shorten(step, 1024))}]`;
    return path ? `${path}.${step}` : step;
  }, '');
}

export function toError(thrown: unknown): NsonError {
  const { code, reason, steps, offset, cause } = within(thrown, undefined);
  const path = formatPath([...steps].reverse());
  const where = path && code !== 'INVALID_SCHEMA' ? `${shorten(path, 120)}: ` : '';
  return new NsonError(code, `${where}${reason}${offset === undefined ? '' : ` (at byte ${offset})`}`, {
    path,
    offset,
    cause,
  });
}

/** Runs a public call that is not on the hot path, and turns whatever it throws into an `NsonError`. */
export function reporting<T>(action: () => T): T {
  try {
    return action();
  } catch (thrown) {
    throw toError(thrown);
  }
}
