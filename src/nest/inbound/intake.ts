// Takes the inputs of one call through steps 2 and 4.
import { Fault, within } from '../../errors/fault.js';
import { isDecorated } from '../../layout/declaration.js';
import { isObject, setOwn } from '../../layout/properties.js';
import { isNullable, layoutOf } from '../../layout/resolve.js';
import type { AnyType } from '../../layout/type.js';
import { tooDeep } from '../../wire/limits.js';
import { isDeeperThan, isPlain } from '../contents.js';
import type { Handler, Input } from '../handler.js';
import { itemClassOf, type SourceName, type Validating, validatingPipeIn } from '../host/metadata.js';
import { askPipe, errorsIn } from '../host/validator.js';
import { toPropertyJson } from '../outbound/encode.js';
import { Admission, type AdmissionTerms, stepsTo } from './admission.js';
import { Findings } from './findings.js';
import { awaited } from './last-pipe.js';
import { type Dialect, hasInnerRules, Leaves } from './leaves.js';
import { classMarkOf } from './marks.js';
import { Refusal } from './refusal.js';
import { slotsOf } from './slots.js';
import { Typing } from './typing.js';

/** A body, a query or the route parameters of one call. */
export interface Source {
  readonly dialect: Dialect;
  /** The dynamic value that NSON was read as. */
  readonly exact?: unknown;
  /** An interceptor has yet to parse it, as with a multipart form. */
  readonly isLate?: boolean;
  data: unknown;
  /** Is told of the value that the handler gets for the whole. */
  admitted?(value: unknown): void;
}

/** What a transport says of one call. */
export interface IntakeTerms {
  /** A source that is left out is Nest's own. */
  readonly sources: Partial<Record<SourceName, Source>>;
  readonly maxMemory?: number;
  /** Whether to run the validators that no `ValidationPipe` runs. */
  readonly validate: boolean;
  readonly isAdditive?: boolean;
  /** Whether a parameter that takes one key may find nothing there. */
  readonly allowsMissingParts?: boolean;
  /** The exception for a bad input, or a promise of it. `pipe` is the app's own for that input. */
  exceptionFor(refusal: Refusal, pipe: Validating | undefined): unknown;
}

interface Typed {
  readonly input: Input;
  readonly source: Source;
  readonly leaves: Leaves;
  readonly findings: Findings;
}

const NO_OPTIONS = {};
/** class-transformer descends into all data, with or without a layout, and overflows the stack before 800 levels. */
const MOST_LEVELS = 400;

function dataOf({ input: { key }, source: { data } }: Typed): unknown {
  if (key === undefined) return data;
  return isObject(data) && Object.hasOwn(data, key) ? data[key] : undefined;
}

function replace({ input: { key }, source }: Typed, data: unknown): void {
  if (key === undefined) source.data = data;
  else if (data !== undefined) setOwn(source.data, key, data);
}

export class Intake {
  /** Why the handler must not run. The guards run first, since they may refuse the call for a reason of their own. */
  failure: (() => unknown) | undefined;
  readonly #typed: Typed[] = [];

  constructor(
    private readonly handler: Handler,
    private readonly pipes: ReadonlyMap<Input, readonly unknown[]>,
    private readonly terms: IntakeTerms,
  ) {}

  get hasInputs(): boolean {
    return Object.keys(this.terms.sources).length > 0 && this.handler.inputs.length > 0;
  }

  beforeGuards(): void {
    if (!this.failure) this.#type(false);
  }

  /** Rejects, if the call has failed by now. */
  afterGuards(): Promise<never> | undefined {
    return this.failure && Promise.resolve(this.failure()).then((exception) => Promise.reject(exception));
  }

  /** An object is checked after the last pipe of its parameter. Any other value is checked now, since it can carry no mark. */
  beforePipes(): Promise<unknown> | undefined {
    this.#type(true);
    if (this.failure) return this.afterGuards();
    const checks = this.#typed.flatMap((typed) => this.#check(typed) ?? []);
    return checks.length > 0 ? Promise.all(checks) : undefined;
  }

  #type(isLate: boolean): void {
    for (const input of this.handler.inputs) {
      const source = this.terms.sources[input.source];
      if (!source || Boolean(source.isLate) !== isLate || this.#typed.some((one) => one.input === input)) continue;
      const same = this.#typed.find(
        (one) => one.source === source && one.input.key === input.key && one.input.type === input.type,
      );
      const typed = same
        ? { ...same, input }
        : { input, source, leaves: new Leaves(source.dialect, this.terms.maxMemory), findings: new Findings() };
      this.#typed.push(typed);
      const refusal = new Refusal(input.key ?? input.source);
      try {
        if (!same && isDeeperThan(MOST_LEVELS, dataOf(typed))) throw tooDeep(MOST_LEVELS);
        if (!same) replace(typed, this.#typing(typed).of(input.type, dataOf(typed)));
        if (typed.findings.isHopeless)
          this.#admission(typed, refusal).of(input.type, dataOf(typed), { exact: undefined, isValidated: false });
      } catch (thrown) {
        refusal.addFault([], within(thrown, undefined));
      }
      if (refusal.errors.length > 0) this.failure ??= () => this.terms.exceptionFor(refusal, this.#pipeOf(input));
      else if (source.dialect === 'json' && typed.leaves.hasMadeBigint) keepStringifiable(source.data);
      this.#share(typed);
    }
  }

  /** Tells the other classes of one query which keys this class has added or renamed. */
  #share(typed: Typed): void {
    const { type, source, key } = typed.input;
    for (const { input: other, findings } of this.#typed) {
      if (other.type === type || other.source !== source || other.key !== key) continue;
      const [layout, data] = [layoutOf(other.type), dataOf(typed)];
      if (layout.kind === 'struct' && isPlain(data)) findings.addShared(layout, data);
    }
  }

  #pipeOf(input: Input): Validating | undefined {
    return validatingPipeIn(this.pipes.get(input) ?? []);
  }

  #typing(typed: Typed): Typing {
    return new Typing(typed.leaves, typed.findings, (type, data) => {
      const refusal = new Refusal('');
      const value = this.#admission(typed, refusal).of(type, data, { exact: undefined, isValidated: false });
      if (refusal.errors.length > 0) throw new Fault(refusal.first.code, 'a part does not fit');
      return value;
    });
  }

  #admission(typed: Typed, refusal: Refusal, more?: Partial<AdmissionTerms>): Admission {
    const { leaves, findings, input } = typed;
    const retype =
      leaves.dialect === 'text' ? (type: AnyType, text: unknown) => this.#typing(typed).of(type, text) : undefined;
    const options = more?.options ?? this.#pipeOf(input)?.transformOptions ?? NO_OPTIONS;
    return new Admission({ leaves, findings, refusal, options, retype, isAdditive: this.terms.isAdditive, ...more });
  }

  #check(typed: Typed): Promise<unknown> | undefined {
    const { input, source, findings } = typed;
    const data = dataOf(typed);
    const layout = layoutOf(input.type);
    if (layout.kind === 'struct' && isObject(data)) findings.forgetChanged(layout, data);
    if (!input.parameter) return this.#admit(typed, data, []).then((value) => this.#takeParts(typed, value));
    if (typeof data === 'object' && data !== null) {
      // Several classes may share one query.
      const earlier = awaited.get(data);
      awaited.set(data, (value, pipes, declared, isRecopied) => {
        if (input.source === 'body' || declared === input.type || input.key !== undefined) {
          return this.#admit(typed, value, pipes, isRecopied);
        }
        return earlier ? earlier(value, pipes, declared, isRecopied) : value;
      });
      if (input.key === undefined) this.#awaitParts(typed, data);
      return undefined;
    }
    if (input.key !== undefined && data === undefined && this.terms.allowsMissingParts) return undefined;
    // The parameter's own pipe may parse text, such as the JSON in one field of a form.
    if (source.dialect === 'text' && typeof data === 'string' && input.parameter.pipes.length > 0) return undefined;
    return this.#admit(typed, data, this.pipes.get(input) ?? []).then((value) => replace(typed, value));
  }

  /** A part that holds a class passes the pipes of its parameter as the whole would. Gives the keys of those parts. */
  #awaitParts(typed: Typed, data: object): string[] {
    const struct = classMarkOf(data)?.struct ?? layoutOf(typed.input.type);
    if (struct.kind !== 'struct' || typed.input.source !== 'body') return [];
    return this.handler.parameters.flatMap(({ key }) => {
      const type = slotsOf(struct).byKey.get(key as string)?.field.type;
      const part: unknown = type && hasInnerRules(type) && Reflect.get(data, key as string);
      if (!type || typeof part !== 'object' || part === null) return [];
      const input = { ...typed.input, key, type };
      awaited.set(part, (value, pipes, _, isRecopied) => this.#admit({ ...typed, input }, value, pipes, isRecopied));
      return key as string;
    });
  }

  /** Without a parameter for the whole, the handler's parts come from the checked value. */
  #takeParts(typed: Typed, value: unknown): void {
    const { data } = typed.source;
    const piped = isPlain(data) ? this.#awaitParts(typed, data) : [];
    const parts = Object.fromEntries(piped.map((key) => [key, Reflect.get(data as object, key)]));
    const named = this.handler.parameters.map(({ key }) => [key, Reflect.get(Object(value), key as string)]);
    typed.source.data = piped.length > 0 ? { ...(value as object), ...Object.fromEntries(named), ...parts } : value;
  }

  async #admit(typed: Typed, data: unknown, pipes: readonly unknown[], isRecopied = false): Promise<unknown> {
    const { type, key, source } = typed.input;
    const pipe = validatingPipeIn(pipes);
    const refusal = new Refusal(key ?? source);
    // A `ValidationPipe` passes over a list or a map. A `ParseArrayPipe` takes its items one by one.
    const isPiped =
      pipe !== undefined && (classMarkOf(data) !== undefined || isDecorated(type) || pipes.some(itemClassOf));
    const { whitelist, forbidNonWhitelisted } = pipe?.validatorOptions ?? {};
    const { isAdditive, validate } = this.terms;
    const forbidsStrays = whitelist && forbidNonWhitelisted && !isAdditive;
    const options = pipe?.transformOptions ?? NO_OPTIONS;
    const admission = this.#admission(typed, refusal, { isRecopied, forbidsStrays, options });
    const { exact } = typed.source;
    const place = {
      exact: key === undefined ? exact : (exact as Map<string, unknown>)?.get?.(key),
      isValidated: isPiped,
    };
    if (data === undefined && !isNullable(type)) refusal.addFault([], new Fault('MISSING_FIELD', 'missing'));
    const value = refusal.errors.length > 0 ? data : admission.of(type, data ?? null, place);
    admission.setUnsent(undefined);
    if (refusal.errors.length === 0) {
      if (!pipe && validate) refusal.addErrors([], await errorsIn(type, value));
      // In additive mode the pipe judges NSON as it does JSON, and no further.
      if (pipe && !isAdditive && admission.unvalidated.length > 0) await validateRest(pipe, admission, refusal);
    }
    if (refusal.errors.length > 0) throw await this.terms.exceptionFor(refusal, pipe);
    admission.setUnsent(null);
    if (key === undefined) typed.source.admitted?.(value);
    return value;
  }
}

/** Validates the instances that the app's pipe has not reached, with that pipe. */
async function validateRest(pipe: Validating, { unvalidated }: Admission, refusal: Refusal): Promise<void> {
  for (const { type, value, place } of unvalidated) {
    if (refusal.isFull) return;
    const errors = await (type ? errorsIn(type, value, pipe.validatorOptions) : askPipe(pipe, value));
    if (errors.length > 0) refusal.addErrors(stepsTo(place), errors);
  }
}

/** An app may log a JSON body with `JSON.stringify`, which throws for the bigints that it now holds. */
function keepStringifiable(data: unknown): void {
  if (typeof data !== 'object' || data === null || 'toJSON' in data) return;
  const value = (): unknown =>
    toPropertyJson(Array.isArray(data) ? [...data] : { ...data }, undefined, { options: NO_OPTIONS });
  Object.defineProperty(data, 'toJSON', { value, configurable: true });
}
