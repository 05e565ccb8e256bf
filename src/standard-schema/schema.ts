import { settingsFrom } from '../api/options.js';
import { type Fault, reporting, toError, within } from '../errors/fault.js';
import { DATA_LIMITS, type DataLimits } from '../json/calls.js';
import { mappingFor } from '../json/compile.js';
import type { JsonValue } from '../json/data.js';
import { Pass } from '../json/pass.js';
import type { AnyType, Infer } from '../layout/type.js';

/** What is wrong, and the keys that lead to it in the input. */
interface Issue {
  /** What was expected, and what was found. */
  readonly message: string;
  /** Empty where the whole input is wrong. */
  readonly path: readonly (string | number)[];
}

type Result<T> = { readonly value: T; readonly issues?: undefined } | { readonly issues: readonly Issue[] };

/** Version 1 of Standard Schema, from JSON data to a `T`. */
export interface StandardSchema<T> {
  /** What a consumer uses. `validate` is never asynchronous, and `types` exists only for the type checker. */
  readonly '~standard': {
    readonly version: 1;
    readonly vendor: 'nson';
    readonly validate: (data: unknown) => Result<T>;
    readonly types?: { readonly input: JsonValue; readonly output: T };
  };
}

/** A fault's own path goes by properties. This gathers the keys of the data beside it. */
class TracingPass extends Pass {
  private traced: Fault | undefined;
  /** Innermost first. */
  private keys: (string | number)[] = [];

  override under(key: string | number, thrown: unknown): Fault {
    const fault = within(thrown, undefined);
    if (fault !== this.traced) this.keys = [];
    this.traced = fault;
    this.keys.push(key);
    return fault;
  }

  pathTo(fault: Fault): (string | number)[] {
    if (fault.whole) return [];
    const path = fault === this.traced ? [...this.keys].reverse() : [];
    return fault.missing === undefined ? path : [...path, fault.missing];
  }
}

/** A Standard Schema that reads JSON data as `fromJson` does. Throws at once if the type is wrongly declared. */
export function standardSchema<Type extends AnyType>(type: Type, options?: DataLimits): StandardSchema<Infer<Type>> {
  const settings = settingsFrom(options, DATA_LIMITS);
  // Only the closures tell a pass of the keys.
  const mapping = () => reporting(() => mappingFor(type, false));
  mapping();

  function validate(data: unknown): Result<Infer<Type>> {
    const { read } = mapping();
    const pass = new TracingPass(settings, data);
    try {
      return { value: read(data, pass) as Infer<Type> };
    } catch (thrown) {
      const fault = within(thrown, undefined);
      if (fault.code === 'INVALID_SCHEMA') throw toError(fault);
      return { issues: [{ message: fault.reason, path: pass.pathTo(fault) }] };
    }
  }
  return { '~standard': { version: 1, vendor: 'nson', validate } };
}
