import { isDeepStrictEqual } from 'node:util';
import { dynamic, toPlain } from '../api/dynamic/index.js';
import type { Options } from '../api/options.js';
import { deserialize, serialize } from '../api/serialize.js';
import { fromJson } from '../json/calls.js';
import type { StructLayout } from '../layout/layout.js';
import { setOwn } from '../layout/properties.js';
import { layoutsIn } from '../layout/reachable.js';
import { layoutOf } from '../layout/resolve.js';
import type { AnyType } from '../layout/type.js';
import { asBuffer } from './as-buffer.js';
import { withChanges } from './changes.js';
import { isPlain } from './contents.js';
import { plainData, type Telling } from './plain-data.js';

/** A body or a payload as it arrived. */
type Source = { readonly bytes: Uint8Array; readonly json?: undefined } | { readonly json: unknown; bytes?: undefined };

/** Whether the JSON of a type differs from its value in a way that would mislead a guard. */
export function misleadsGuards(type: AnyType): boolean {
  return layoutsIn(layoutOf(type)).some((layout) => {
    if (layout.kind === 'enum')
      return layout.variants.some((one) => !one.payload && typeof one.wrap(null) === 'number');
    if (layout.kind !== 'struct' || layout.tuple) return false;
    return layout.fields.some(({ name, property, aliases, flatten }) => name !== property || aliases || flatten);
  });
}

/** A Buffer that also has the properties of `data`. Only a declared field may hide one of a Buffer's own members. */
function bufferWith(bytes: Uint8Array, data: Record<string, unknown>, declared: string[]): [Buffer, string[]] {
  const buffer = asBuffer(bytes);
  const fits = (key: string): boolean => Number.isNaN(Number(key)) && key !== 'NaN';
  const keys = Object.getOwnPropertyNames(data).filter((key) => fits(key) && !(key in buffer));
  keys.push(...declared.filter((key) => key in buffer && fits(key)));
  for (const key of keys) {
    const set = (value: unknown): void => setOwn(data, key, value);
    const enumerable = Object.getOwnPropertyDescriptor(data, key)?.enumerable;
    Object.defineProperty(buffer, key, { get: () => data[key], set, enumerable, configurable: true });
  }
  return [Object.defineProperty(buffer, 'toJSON', { value: () => data, configurable: true }), keys];
}

/**
 * One body or payload, from its arrival to its handler. Middleware and guards get it as plain data, and what they
 * change reaches the handler. Nothing is done for them until they look.
 */
export class Received {
  #source: Source;
  #type: AnyType | undefined;
  /** What was handed out, the data behind it, and the keys that a Buffer got. */
  #shown: { seen: unknown; readonly data: unknown; readonly keys?: string[] } | undefined;
  #decoded: { readonly value: unknown } | undefined;
  /** Bytes that could not be shown as data. The layout may still read them, because it skips unknown fields. */
  #unseen: { readonly source: Source; readonly fault: unknown } | undefined;
  readonly #options: Options | undefined;
  readonly #telling: Telling | undefined;

  /** With a `telling`, the body is shown in that way, and never as a Buffer. */
  constructor(source: Source, options?: Options, telling?: Telling) {
    this.#source = source;
    this.#options = options;
    this.#telling = telling;
  }

  get type(): AnyType | undefined {
    return this.#type;
  }

  /** Until the type is known, the data has its wire names. */
  set type(type: AnyType | undefined) {
    if (type === this.#type) return;
    const wasShown = this.#shown && this.#type === undefined;
    this.#type = type;
    if (wasShown) {
      const data = this.#dataNow();
      if (!this.#source.bytes) this.#source = { json: data };
      else if (
        !(data instanceof Uint8Array) &&
        !isDeepStrictEqual(
          data,
          this.#orBytes(() => this.sent),
        )
      ) {
        this.#source = { bytes: serialize(data as never, { type: dynamic }) };
      }
    }
    this.#shown = this.#decoded = undefined;
  }

  /** The data as it was sent, read without a type. */
  get sent(): unknown {
    const { bytes, json } = this.#source;
    return bytes ? toPlain(deserialize(dynamic, bytes, this.#options)) : json;
  }

  /** What a guard is to see. NSON of an object is also its own bytes; a list cannot be both, and is an array. */
  get seen(): unknown {
    if (!this.#shown) {
      const { bytes } = this.#source;
      const data = this.#orBytes(() => this.#tell());
      if (!bytes || this.#telling || Array.isArray(data)) this.#shown = { seen: data, data };
      else {
        const [seen, keys] = isPlain(data) ? bufferWith(bytes, data, this.#declared()) : [asBuffer(bytes)];
        this.#shown = { seen, data, keys };
      }
    }
    return this.#shown.seen;
  }

  set seen(given: unknown) {
    if (this.#shown && given === this.#shown.seen) return;
    if (given instanceof Uint8Array && this.#source.bytes) {
      this.#source = { bytes: given };
      this.#shown = this.#decoded = undefined;
      return;
    }
    // A spread of the Buffer has its bytes among its keys.
    if (this.#shown?.keys && isPlain(given)) for (let at = 0; at in given; at++) delete given[at];
    this.#shown = { seen: given, data: given };
  }

  /** The decoded value with the guards' changes, or what `retell` makes of it. Throws an `NsonError` for a bad one. */
  value(retell?: (value: unknown, sent: unknown) => unknown): unknown {
    const type = this.#type;
    if (!this.#source.bytes && this.#shown && !this.#decoded) {
      // JSON that did not fit was shown as it came, and a guard may have completed it.
      this.#source = { json: this.#shown.seen };
      this.#shown = undefined;
    }
    const decoded = type ? this.#decode(type) : this.sent;
    if (this.#unseen?.source === this.#source) throw this.#unseen.fault;
    const value = retell ? retell(decoded, this.sent) : decoded;
    if (!this.#shown) return value;
    const after = this.#dataNow();
    return after instanceof Uint8Array ? value : withChanges(value, this.#tell(), after);
  }

  #decode(type: AnyType): unknown {
    const { bytes, json } = this.#source;
    this.#decoded ??= { value: bytes ? deserialize(type, bytes, this.#options) : fromJson(type, json, this.#options) };
    return this.#decoded.value;
  }

  #tell(): unknown {
    const type = this.#type;
    if (!type) return this.sent;
    const { bytes, json } = this.#source;
    const telling = this.#telling ?? { keepsLeaves: !bytes, keepsWireKeys: true };
    const data = plainData(type, this.#decode(type), this.sent, telling);
    // A guard may check a signature over the text.
    return !bytes && isPlain(data) ? Object.defineProperty(data, 'toJSON', { value: () => json }) : data;
  }

  /** A body that cannot be read is refused after the guards, which may refuse it first. */
  #orBytes(read: () => unknown): unknown {
    try {
      return read();
    } catch (fault) {
      const source = this.#source;
      if (!source.bytes) return source.json;
      this.#unseen = { source, fault };
      return asBuffer(source.bytes);
    }
  }

  /** The properties of the body's class, or of the variant that was sent. */
  #declared(): string[] {
    let layout = this.#type && layoutOf(this.#type);
    if (layout?.kind === 'enum' && this.#decoded) {
      const { payload, step } = layout.variants[layout.select(this.#decoded.value)];
      layout = payload && step === undefined ? layoutOf(payload) : undefined;
    }
    const { fields = [] } = (layout ?? {}) as Partial<StructLayout>;
    return fields.map(({ property }) => String(property));
  }

  /** The shown data, with what was deleted from its Buffer or added to it. */
  #dataNow(): unknown {
    const { seen, data, keys } = this.#shown ?? {};
    if (!keys || !isPlain(data)) return seen;
    const buffer = seen as Record<string, unknown>;
    for (const key of keys) if (!Object.hasOwn(buffer, key)) delete data[key];
    for (const key of this.#declared()) {
      if (Number.isNaN(Number(key)) && !keys.includes(key) && Object.hasOwn(buffer, key))
        setOwn(data, key, buffer[key]);
    }
    return data;
  }
}
