import { dynamic, fromValue, NsonMap, toPlain } from '../../api/dynamic/index.js';
import { type Options } from '../../api/options.js';
import { deserialize } from '../../api/serialize.js';
import { fromJson } from '../../json/calls.js';
import { isDecorated } from '../../layout/declaration.js';
import { isObject } from '../../layout/properties.js';
import type { Class } from '../../layout/type.js';
import { asBuffer } from '../as-buffer.js';
import { objectsIn } from '../contents.js';
import { markDecoded, markParts } from '../decoded.js';
import { loadChecks } from '../optional.js';
import { Received } from '../received.js';
import { errorsIn, seenAs } from '../refusals.js';
import type { Signature } from './signature.js';
import { byWireNames } from './text.js';

/** A payload as it came: NSON, or the data of a text frame. */
export type Source = { readonly bytes: Uint8Array } | { readonly json: unknown };

/** A parameter that takes one key of the payload as a decorated class. */
interface Part {
  readonly key: string;
  readonly type: Class;
  value: unknown;
  readonly json?: unknown;
}

/** One payload on its way to one handler. Without a signature, the handler is not known. */
export class Argument {
  readonly #source: Source;
  readonly #received: Received;
  #parts: Part[] | undefined;
  #data: unknown;
  #shown: { readonly seen: unknown } | undefined;

  constructor(
    source: Source,
    private readonly limits: Pick<Options, 'maxMemory'>,
    readonly signature?: Signature,
    /** Whether a `ValidationPipe` strips and refuses in NSON what it does in JSON. */
    private readonly isLikeJson = false,
  ) {
    const type = signature?.bodyType;
    this.#source = type && 'json' in source ? { json: byWireNames(type, source.json) } : source;
    this.#received = new Received(this.#source, limits);
    if (type) this.#received.type = type;
  }

  /** What guards and exception filters get. Only an object can be its own bytes too. */
  get seen(): unknown {
    if (this.#shown) return this.#shown.seen;
    let { seen } = this.#received;
    try {
      if (Buffer.isBuffer(seen) && !Object.hasOwn(seen, 'toJSON')) seen = this.#value();
      else for (const { key, value } of this.#readParts()) Reflect.set(seen as object, key, value);
    } catch {
      // `admit` meets the same fault, once the guards have passed.
    }
    this.#shown = { seen };
    return seen;
  }

  set seen(seen: unknown) {
    if (Object.is(seen, this.seen)) return;
    this.#received.seen = seen;
    this.#shown = { seen };
  }

  /** The payload for a request-scoped provider, or `undefined` if it is bad. Once admitted, it is the handler's value. */
  data(): unknown {
    try {
      this.#data ??= this.#value();
    } catch {
      // `admit` reports it.
    }
    return this.#data;
  }

  #value(): unknown {
    const value = this.#received.value();
    if (this.signature?.bodyType) return value;
    const data = 'json' in this.#source ? value : withBuffers(value);
    for (const part of this.#readParts()) {
      const left = this.#shown ? Reflect.get(Object(this.#shown.seen), part.key) : part.value;
      // A guard may have put an object of its own there.
      if (left !== part.value) part.value = seenAs(part.type, left);
      Reflect.set(data as object, part.key, part.value);
    }
    return data;
  }

  /** The value for the handler. Validates what no bound `ValidationPipe` will. */
  async admit(validates: boolean): Promise<unknown> {
    const { bodyType, parameters, isPiped } = this.signature as Signature;
    const whole = this.#value();
    this.#data = whole;
    if (bodyType) markParts(whole, parameters);
    const json = 'json' in this.#source ? this.#source.json : this.isLikeJson ? this.#received.sent : undefined;
    const parts = bodyType ? [{ key: undefined, type: bodyType, value: whole, json }] : this.#readParts();
    for (const { key, type, value, json } of parts) {
      markDecoded(value, type, json, this.isLikeJson || 'json' in this.#source);
      const checks = validates && !isPiped(key) ? await loadChecks() : undefined;
      const errors = checks ? await errorsIn(type, value) : [];
      if (checks && errors.length > 0) throw checks.validationFailure(errors);
    }
    return whole;
  }

  #readParts(): Part[] {
    if (!this.signature?.hasLayout || this.signature.bodyType) return [];
    const source = this.#source;
    this.#parts ??= this.signature.parameters.flatMap(({ key, declared: type }): Part[] => {
      if (key === undefined || !isDecorated(type)) return [];
      if ('json' in source) {
        const json = byWireNames(type, isObject(source.json) ? source.json[key] : undefined);
        return [{ key, type, json, value: fromJson(type, json ?? null, this.limits) }];
      }
      const whole = deserialize(dynamic, source.bytes, this.limits);
      const part = (whole instanceof NsonMap ? whole.get(key) : undefined) ?? null;
      return [{ key, type, json: this.isLikeJson ? toPlain(part) : undefined, value: fromValue(type, part) }];
    });
    return this.#parts;
  }
}

/** class-transformer, which a pipe may run on plain data, keeps a Buffer. Any other bytes it destroys, very slowly. */
function withBuffers(data: unknown): unknown {
  const root: Record<string, unknown> = { data };
  for (const object of objectsIn(root)) {
    if (ArrayBuffer.isView(object)) continue;
    for (const [key, part] of Object.entries(object)) {
      if (part instanceof Uint8Array) Reflect.set(object, key, asBuffer(part));
    }
  }
  return root.data;
}
