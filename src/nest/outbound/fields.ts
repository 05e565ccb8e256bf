// The last word on one object of a result: which of its fields go out, and with what values.
import { isDeepStrictEqual } from 'node:util';
import { Fault } from '../../errors/fault.js';
import { readField } from '../../layout/instances.js';
import type { FieldLayout, StructLayout } from '../../layout/layout.js';
import { isObject } from '../../layout/properties.js';
import type { Class } from '../../layout/type.js';
import { isPlain } from '../contents.js';
import { type ClassRules, rulesOf } from '../host/class-rules.js';
import { OUTWARD } from '../host/transformer.js';
import type { Audience } from './audience.js';
import { isMasked, keysToMask, masked, sourceOf } from './conceal.js';
import { originalOf } from './copies.js';

/** Stands for a field that the app keeps from the audience, and that is therefore not missing. */
export const HIDDEN: unique symbol = Symbol('hidden');

export function withToJson(value: unknown): unknown {
  const toJSON = (value as { toJSON?: unknown } | null)?.toJSON;
  return typeof toJSON === 'function' ? toJSON.call(value) : value;
}

/** Whether JSON would have this key. */
const lists = (data: object, key: PropertyKey): boolean => Object.prototype.propertyIsEnumerable.call(data, key);

/** An instance, a serializer's copy of one, or a row, as an object of one struct. */
export class Shown {
  readonly #data: Record<PropertyKey, unknown>;
  readonly #original: object | undefined;
  /** The classes that have not had their say yet. */
  readonly #judges: ClassRules[] = [];
  /** The class whose `@Expose` names the keys of plain data. */
  readonly #naming: ClassRules | undefined;
  /** The class whose masks have not run yet. */
  readonly #Masking: Class | undefined;

  constructor(
    private readonly struct: StructLayout,
    private readonly value: object,
    private readonly audience: Audience,
  ) {
    const { Class } = struct;
    this.#original = originalOf(value);
    const data = this.#original ? value : withToJson(value);
    if (!isObject(data)) {
      throw new Fault('INVALID_SCHEMA', `the toJSON of ${struct.name} hides its fields; return an object from it`);
    }
    this.#data = data;
    const source = this.#original ?? value;
    const Own = isPlain(source) ? undefined : (source.constructor as Class);
    if (Own && !this.#original) this.#judges.push(rulesOf(Own));
    // An option such as `strategy` does not reach the plain data that an interceptor adds outside the serializer.
    const isAdded = Class && !Own && audience.hasSerializer && !rulesOf(Class).isRuled;
    if (Class && !(source instanceof Class) && !isAdded) this.#judges.push(rulesOf(Class));
    this.#naming = (Own ?? Class) && rulesOf((Own ?? Class) as Class);
    this.#Masking = this.#original || isMasked(value) || audience.isAdditive ? undefined : Own;
  }

  /** A property that only a validator or `@Expose` declares goes out where Nest's own JSON has it, under the same `key`. */
  extra(property: string, key: string): unknown {
    const value = lists(this.#data, key) ? this.get(property) : undefined;
    return value === HIDDEN ? undefined : value;
  }

  /** The key under which Nest's own JSON has a property. */
  keyOf(property: string): string {
    const key = this.#naming?.keyOf(property) ?? property;
    return lists(this.#data, key) ? key : property;
  }

  get(property: PropertyKey, field?: FieldLayout): unknown {
    const name = String(property);
    const { options } = this.audience;
    if (this.#judges.some((judge) => judge.hides(name, OUTWARD, options))) return HIDDEN;
    const isToJson = this.#data !== this.value;
    const found = isPlain(this.#data)
      ? this.#fromData(property, field)
      : this.#fromInstance(this.#data, property, field);
    if (found === undefined) {
      const wasRemoved = this.#original && this.#fromInstance(this.#original, property, field) !== undefined;
      return isToJson || wasRemoved || (this.#original && this.#naming?.hides(name, OUTWARD, options))
        ? HIDDEN
        : undefined;
    }
    if (!this.#Masking || !keysToMask(this.#Masking, this.audience).includes(name)) return found;
    // A `toJSON` that gives another value may have masked it already.
    const own = this.#fromInstance(this.value, property, field);
    const isChanged = isToJson && !isDeepStrictEqual(withToJson(own), withToJson(found));
    return isChanged ? found : masked(this.#Masking, name, own, this.value, options);
  }

  #fromInstance(instance: object, property: PropertyKey, field: FieldLayout | undefined): unknown {
    if (!field?.access || Object.hasOwn(instance, property)) return Reflect.get(instance, property);
    const source = sourceOf(instance) ?? instance;
    return source instanceof (this.struct.Class ?? Object) ? readField(field, source) : undefined;
  }

  /** A serializer and `toJSON` may use the exposed name, and `toJSON` the key on the wire. */
  #fromData(property: PropertyKey, field: FieldLayout | undefined): unknown {
    const data = this.#data;
    const key = this.#naming?.keyOf(String(property)) ?? String(property);
    if (lists(data, key)) return data[key];
    if (lists(data, property)) return data[property];
    const isWireKey =
      field && data !== this.value && this.struct.fields.every((other) => other.property !== field.name);
    return isWireKey && lists(data, field.name) ? data[field.name] : undefined;
  }
}
