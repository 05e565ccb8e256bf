// What a sender is told of its mistakes. No message echoes a value, or has advice that is meant for the developer.
import type { ValidationError } from 'class-validator';
import { quote, shorten } from '../../errors/describe.js';
import { NsonError, type NsonErrorCode } from '../../errors/error.js';
import { type Fault, formatPath, type Step } from '../../errors/fault.js';
import { MOST_REFUSALS } from '../../validate/limit.js';

/** NSON's reader names a kind by one word. */
const IN_WORDS = new Map(
  Object.entries({ map: 'an object', array: 'an array', string: 'a string', bool: 'true or false' }),
);

function complaintOf({ code, reason }: Fault): string {
  if (code === 'MISSING_FIELD') return 'is required';
  if (code === 'UNKNOWN_FIELD') return 'should not exist';
  if (code === 'LIMIT_EXCEEDED') return 'is too large or nested too deeply';
  const expected = /^expected (.*?), found /.exec(reason)?.[1];
  return expected ? `must be ${IN_WORDS.get(expected) ?? expected}` : 'is not valid';
}

/** The messages as `ValidationPipe` words them. */
function messagesOf(errors: readonly ValidationError[], prefix = ''): string[] {
  return errors.flatMap(({ property, constraints = {}, children = [] }) => [
    ...Object.values(constraints).map((message) => prefix + message),
    ...messagesOf(children, `${prefix}${property}.`),
  ]);
}

function firstSteps([error]: readonly ValidationError[]): Step[] {
  if (!error) return [];
  const step = /^\d+$/.test(error.property) ? Number(error.property) : error.property;
  return [step, ...(error.constraints ? [] : firstSteps(error.children ?? []))];
}

type Reason = { readonly code: NsonErrorCode; readonly path?: string };

/** The mistakes in one input, as a tree of class-validator's errors. The code and the path are those of the first. */
export class Refusal {
  readonly errors: ValidationError[] = [];
  #first: Reason | undefined;
  #count = 0;

  /** `name` stands for the input itself, such as `body`. */
  constructor(private readonly name: string) {}

  get isFull(): boolean {
    return this.#count >= MOST_REFUSALS;
  }

  get first(): Reason {
    return this.#first ?? { code: 'INVALID_VALUE' };
  }

  get messages(): string[] {
    return messagesOf(this.errors).slice(0, MOST_REFUSALS);
  }

  /** Adds a misfit that lies below `steps`. A wrong declaration is the server's fault, and is thrown. */
  addFault(steps: readonly Step[], fault: Fault): void {
    if (fault.code === 'INVALID_SCHEMA') throw new NsonError(fault.code, fault.reason);
    const path = [...steps, ...[...fault.steps].reverse()].filter((step) => step !== undefined);
    const property = String(path.at(-1) ?? this.name);
    const constraints = { nsonField: `${property} ${complaintOf(fault)}` };
    this.#first ??= { code: fault.code, path: formatPath(path) };
    this.addErrors(path.slice(0, -1), [{ property, constraints, children: [] }]);
  }

  /** Adds what validators have refused below `steps`. */
  addErrors(steps: readonly Step[], errors: readonly ValidationError[]): void {
    if (errors.length === 0 || this.isFull) return;
    this.#count += messagesOf(errors).length;
    this.#first ??= { code: 'VALIDATION_FAILED', path: formatPath([...steps, ...firstSteps(errors)]) };
    let siblings = this.errors;
    for (const property of steps.filter((step) => step !== undefined).map(String)) {
      if (siblings.at(-1)?.property !== property) siblings.push({ property, children: [] });
      siblings = siblings.at(-1)?.children ?? siblings;
    }
    siblings.push(...errors);
  }

  /** For a transport whose errors have one message. A key or a validator's message may hold anything, so it is escaped. */
  toError(): NsonError {
    const { code, path } = this.first;
    return new NsonError(code, this.messages.map((text) => quote(shorten(text, 200)).slice(1, -1)).join('; '), {
      path,
    });
  }
}
