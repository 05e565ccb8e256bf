import { NsonError } from '../errors/error.js';
import { invalid, toError } from '../errors/fault.js';
import type { Envelope, Format, WireFormat } from '../format/contract.js';
import { nson } from '../formats/nson/index.js';
import { checkOptions } from '../layout/option-names.js';
import type { AnyType } from '../layout/type.js';
import { DEFAULT_LIMITS, type Limits } from '../wire/limits.js';

/** The options of every call that writes or reads. */
export interface Options {
  /** The wire format. Default: NSON. */
  format?: Format;
  /** An NSON map or array without its leading tag, as Rust's `Map::to_bytes` writes it. Whole messages are read in either form. */
  document?: boolean;
  /** The result may be a view into a shared buffer. It is never overwritten, but transferring it may detach others. */
  pooled?: boolean;
  /** Decoded `binary` is a view into the input instead of a copy. */
  zeroCopy?: boolean;
  /** Whether to generate code. By default it is, and runs once a type is hot; `true` runs it at once, and `false` never touches `Function`. */
  jit?: boolean;
  /** The largest message. Default: 64 MiB. */
  maxBytes?: number;
  /** The deepest nesting. Default: 1024. */
  maxDepth?: number;
  /** The estimated bytes that one message may become when it is read. The default follows its length and the heap's size. */
  maxMemory?: number;
}

/** The options that set a limit. */
export const LIMIT_OPTIONS = ['maxBytes', 'maxDepth', 'maxMemory'] as const;
export type LimitOptions = Pick<Options, (typeof LIMIT_OPTIONS)[number]>;

/** The names in `Options`. `type` is among them so that one object can serve both `serialize` and `deserialize`. */
export const OPTIONS = ['type', 'format', ...LIMIT_OPTIONS, 'pooled', 'jit', 'document', 'zeroCopy'];

/** Options with their defaults filled in. */
export interface Settings extends Limits {
  readonly format: WireFormat;
  /** The format's, as the option `document` chooses it. */
  readonly envelope: Envelope | undefined;
  readonly pooled: boolean;
  readonly zeroCopy: boolean;
  readonly jit: boolean | undefined;
}

let defaults: Settings = {
  format: nson,
  envelope: nson.envelope,
  pooled: false,
  zeroCopy: false,
  jit: undefined,
  ...DEFAULT_LIMITS,
  maxMemory: undefined,
};

/** Sets the default of the option `jit`. Call it before the first use on a page whose CSP forbids eval. */
export function configure(options: { jit?: boolean }): void {
  checkOptions(options, ['jit']);
  defaults = { ...defaults, jit: options?.jit ?? defaults.jit };
}

function limit(name: keyof Limits, value: unknown): number {
  if (typeof value === 'number' && value >= 0) return Math.floor(value);
  throw toError(invalid(`a number from 0 on as ${name}`, value));
}

/** Checks the options of a call that takes the `known` names, and fills in the defaults. */
export function settingsFrom(options: Options | undefined, known: readonly string[] = OPTIONS): Settings {
  if (options === undefined || options === null) return defaults;
  checkOptions(options, known);
  const format = (options.format ?? nson) as WireFormat;
  if (!format.leaves) {
    const entry = /^\w+$/.exec(String(format))?.[0] ?? '<format>';
    throw toError(invalid('a format', format, `import it from 'nson/${entry}'`));
  }
  const { document, maxBytes, maxDepth, maxMemory } = options;
  if (document && !format.document)
    throw new NsonError('INVALID_VALUE', `${format.name} has no document form; drop the option document`);
  return {
    format,
    envelope: document ? format.document : format.envelope,
    pooled: options.pooled ?? false,
    zeroCopy: options.zeroCopy ?? false,
    jit: options.jit ?? defaults.jit,
    maxBytes: maxBytes === undefined ? defaults.maxBytes : limit('maxBytes', maxBytes),
    maxDepth: maxDepth === undefined ? defaults.maxDepth : limit('maxDepth', maxDepth),
    maxMemory: maxMemory === undefined ? undefined : limit('maxMemory', maxMemory),
  };
}

/** The same for a call that writes the `type` in its arguments. Ignoring another one in the options could send too much. */
export function settingsForWriting(type: AnyType, options: Options | undefined, known?: readonly string[]): Settings {
  const other = (options as { type?: AnyType } | undefined)?.type ?? type;
  if (other === type) return settingsFrom(options, known);
  throw new NsonError('INVALID_VALUE', 'the option type differs from the first argument; give the type only once');
}
