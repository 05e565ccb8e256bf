import type { Expression } from '../crate/constants.js';
import type { Definition, Scope } from '../crate/model.js';
import type { Resolver } from '../crate/resolve.js';
import type { Syntax } from '../crate/syntax.js';
import type { Code, Imported } from '../print/code.js';
import type { Place, Report } from '../problem.js';

/** A Rust value: an expression, or what the type's `Default` gives. */
export type Given = Expression | 'default';

/** What stands for a Rust type in TypeScript. */
export interface Twin {
  /** An expression for the nson type. */
  readonly type: Code;
  /** The TypeScript type of its values. */
  readonly values: Code;
  /** `null` is one of them. */
  readonly isNullable?: boolean;
  /** Rust sorts it in a way that `sorted` does not know. */
  readonly hasOwnOrder?: boolean;
  /** What an `Option` holds. */
  readonly some?: Twin;
  /** The `Option` is `None` only where its key is missing, and `None` is `undefined`. */
  readonly isKeyOption?: boolean;
  /** What a sequence or an array holds, and the array's length. */
  readonly item?: Twin;
  readonly length?: Code;
  /** Set where it refers to one. */
  readonly definition?: Definition;
  /** The twin with the same values that an alias or a newtype stands for. */
  behind?(): Twin | undefined;
  /** The twins within it. */
  parts?(): readonly Twin[];
  /** A value in TypeScript, if it can be had without running code. Ask through `Run.valueOf`. */
  value?(given: Given, run: Run): Code | undefined;
  /** Rust's `is_empty`, as a test of a variable `value`. */
  readonly isEmpty?: Code;
}

/** One run of the command. */
export interface Run {
  readonly resolver: Resolver;
  readonly exactTime: boolean;
  /** What `--twin` gives for a path, or for `Type.field`. */
  ownTwin(path: readonly string[]): Imported | undefined;
  twinOf(type: Syntax, site: Site): Twin;
  /** `argumentAt` gives the argument for a generic parameter, and is asked only for those that travel. */
  reference(definition: Definition, argumentAt: (index: number) => Twin, site: Site, place: Place): Twin;
  valueOf(twin: Twin, given: Given): Code | undefined;
}

/** Where a type is being translated. */
export interface Site extends Scope {
  readonly run: Run;
  readonly report: Report;
  /** What problems are said to be about, as `Type.field`. */
  readonly subject: string;
  /** The twin of each generic parameter. A constant's `type` is its number. */
  readonly parameters: ReadonlyMap<string, Twin>;
}

/** Takes the place of what has a problem, so that the work can go on. */
export const NO_TWIN: Twin = { type: [], values: [], value: () => [], isEmpty: [] };

/** Reports a problem. */
export function refuse({ report, subject }: Site, place: Place, reason: string): Twin {
  report.problem(place, `${subject}: ${reason}`);
  return NO_TWIN;
}

/** The remedy for what `name` names. */
export function nameATwin(name: string): string {
  return `name a twin of your own with --twin ${/^[\w:.]+$/.test(name) ? name : `'${name}'`}=./twins.js#name`;
}

export function warn({ report, subject }: Site, place: Place, text: string): void {
  report.warning(place, `${subject}: ${text}`);
}

/** Looks through aliases and newtypes. */
export function innermost(twin: Twin): Twin {
  const seen = new Set<Definition | undefined>();
  let inner = twin;
  while (inner.behind && !seen.has(inner.definition)) {
    seen.add(inner.definition);
    inner = inner.behind() ?? inner;
  }
  return inner;
}

/** Whether `sorted` gives the order of its `Ord`. */
export function isOrdered(twin: Twin, within: readonly Definition[] = []): boolean {
  const { definition, hasOwnOrder } = twin;
  if (definition && within.includes(definition)) return true;
  const path = definition ? [...within, definition] : within;
  return !hasOwnOrder && (twin.parts?.() ?? []).every((part) => isOrdered(part, path));
}
