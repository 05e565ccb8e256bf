// The values that the pipeline does not look into: scalars, conversions, and enums that hold no class.
import { dynamic, NsonArray, NsonMap } from '../../api/dynamic/index.js';
import { type Settings, settingsFrom } from '../../api/options.js';
import { retype } from '../../api/retype.js';
import { type Fault, within } from '../../errors/fault.js';
import { mappingFor } from '../../json/compile.js';
import { Pass } from '../../json/pass.js';
import { memoized } from '../../layout/define.js';
import { layoutsIn } from '../../layout/reachable.js';
import { layoutOf } from '../../layout/resolve.js';
import type { AnyType } from '../../layout/type.js';

/** How values are written in data. In `text`, as a query or a form has it, a number is a string too. */
export type Dialect = 'json' | 'nson' | 'text';

const DYNAMIC = [dynamic, NsonMap, NsonArray].map(layoutOf);

/** Whether a type takes any data. Such data stays plain until the app has seen it. */
export function isDynamic(type: AnyType): boolean {
  return DYNAMIC.includes(layoutOf(type));
}

/** Whether a type holds a class, whose rules count at any depth, or dynamic data. */
export const hasInnerRules: (type: AnyType) => boolean = memoized((type) =>
  layoutsIn(layoutOf(type)).some((layout) => layout.kind === 'dynamic' || (layout.kind === 'struct' && layout.Class)),
);

/** Why `value` is no value of `type`, if it is none. */
export function faultOf(type: AnyType, value: unknown): Fault | undefined {
  const layout = layoutOf(type);
  try {
    if (layout.kind === 'scalar') layout.check(value);
    else mappingFor(type, false).write(value, new Pass(settingsFrom(undefined)));
    return undefined;
  } catch (thrown) {
    return within(thrown, undefined);
  }
}

const isTrueOrFalse = (text: string): boolean => /^(true|false)$/i.test(text);
const isNumeric = (text: string): boolean => /^-?\d+(\.\d+)?(e[+-]?\d+)?$/i.test(text);

/** Reads and checks the leaves of one body. */
export class Leaves {
  hasMadeBigint = false;
  readonly #settings: Settings;

  constructor(
    readonly dialect: Dialect,
    maxMemory: number | undefined,
  ) {
    this.#settings = settingsFrom({ maxMemory });
  }

  /** The value of `type` that `data` stands for. Throws a `Fault`. */
  read(type: AnyType, data: unknown): unknown {
    if (this.dialect === 'nson') return retype(data, dynamic, type, this.#settings);
    return mappingFor(type, false).read(data, new Pass(this.#settings, data));
  }

  /** The key of a map that the key of an object stands for. Throws a `Fault`. */
  readKey(type: AnyType, text: string): unknown {
    const mapping = mappingFor(type, false);
    return (mapping.key ?? mapping).read(text, new Pass(this.#settings, text));
  }

  /** `data` as a value of `type` where nothing is lost, and else as it came. */
  typed(type: AnyType, data: unknown): unknown {
    const layout = layoutOf(type);
    const isText = this.dialect === 'text' && typeof data === 'string';
    if (layout.kind === 'scalar' && !faultOf(type, data)) return data;
    try {
      const value = this.read(type, data);
      this.hasMadeBigint ||= typeof value === 'bigint';
      // The app's validators are to see a number before `fixed` rounds it.
      return typeof data === 'number' && typeof value === 'number' && this.#onlyRounds(type) ? data : value;
    } catch (thrown) {
      if (isText && isNumeric(data)) return this.typed(type, Number(data));
      if (isText && isTrueOrFalse(data)) return this.typed(type, data.toLowerCase() === 'true');
      // Data that a conversion has refused must not pass for one of its values later.
      if (layout.kind === 'convert' && !ArrayBuffer.isView(data) && !faultOf(type, data)) throw thrown;
      return data;
    }
  }

  /** Why `value` is no value of `type`, in the sender's terms where reading it as data fails too. */
  misfitOf(type: AnyType, value: unknown): Fault | undefined {
    const fault = faultOf(type, value);
    try {
      if (fault) this.read(type, value);
      return fault;
    } catch (thrown) {
      return within(thrown, undefined);
    }
  }

  #onlyRounds(type: AnyType): boolean {
    const layout = layoutOf(type);
    return this.dialect !== 'nson' && layout.kind === 'convert' && layout.json?.as === 'number';
  }
}
