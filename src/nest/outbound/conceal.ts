// What must not be sent leaves a result before a cache or another interceptor can keep or copy it. Such a property is no
// longer enumerable, so the app's code can still read it, but a spread and `JSON.stringify` do not.

import { map, type Observable } from 'rxjs';
import { kindOf } from '../../api/dynamic/container.js';
import { decoratedClassOf } from '../../api/own-type.js';
import { reporting } from '../../errors/fault.js';
import { structOf } from '../../layout/class-layout.js';
import { readField } from '../../layout/instances.js';
import type { AnyType, Class } from '../../layout/type.js';
import { isPlain } from '../contents.js';
import { rulesOf } from '../host/class-rules.js';
import { executorFor, guides, OUTWARD, type TransformOptions } from '../host/transformer.js';
import type { Audience, CallAudience } from './audience.js';
import { resembles, shapeOf, typeAt } from './shapes.js';
import { isStream, mapChunks } from './streams.js';

/** The instance behind each copy that was made here. */
const sources = new WeakMap<object, object>();

export function sourceOf(value: object): object | undefined {
  return sources.get(value);
}

const maskedCopies = new WeakSet<object>();

export function isMasked(value: object): boolean {
  return maskedCopies.has(value);
}

/** A method or an accessor that needs the `#private` state of its instance fails on a copy, and then gets the instance. */
function forwarded(member: (...args: unknown[]) => unknown): typeof member {
  return function (this: object, ...args) {
    const again = (thrown: unknown): unknown => {
      if (!(thrown instanceof TypeError) || !sources.has(this)) throw thrown;
      return member.apply(sources.get(this), args);
    };
    try {
      const result = member.apply(this, args);
      return result instanceof Promise ? result.catch(again) : result;
    } catch (thrown) {
      return again(thrown);
    }
  };
}

const prototypes = new WeakMap<object, object>();

function prototypeForCopies(own: object | null): object | null {
  if (own === null || own === Object.prototype) return own;
  if (!prototypes.has(own)) {
    const members: PropertyDescriptorMap = {};
    for (let holder = own; holder && holder !== Object.prototype; holder = Object.getPrototypeOf(holder)) {
      for (const [key, { get, set, value }] of Object.entries(Object.getOwnPropertyDescriptors(holder))) {
        if (key === 'constructor' || Object.hasOwn(members, key)) continue;
        if (get || set) members[key] = { get: get && forwarded(get), set: set && forwarded(set) };
        else if (typeof value === 'function') members[key] = { value: forwarded(value), writable: true };
      }
    }
    prototypes.set(own, Object.create(own, members));
  }
  return prototypes.get(own) as object;
}

/**
 * The properties to transform in an object that no serializer gets as an instance. Without any serializer, Nest transforms
 * nothing. A `@Transform` for results alone then runs all the same, because it may mask a secret.
 */
export function keysToMask(Owner: Class, { hasSerializer }: Audience): readonly string[] {
  return hasSerializer ? rulesOf(Owner).transformed : rulesOf(Owner).masked;
}

/** The value of a property after the `@Transform`s of its class. */
export function masked(
  Owner: Class,
  property: string,
  value: unknown,
  object: object,
  options: TransformOptions,
): unknown {
  return executorFor(OUTWARD, options)?.applyCustomTransformations(value, Owner, property, object, OUTWARD);
}

class Concealer {
  /** What each object has become. While an object is being looked into, it stands for itself, which ends a cycle. */
  readonly #done = new Map<object, unknown>();

  constructor(private readonly audience: Audience) {}

  /** `value` itself if it has nothing to hide, and else a copy. */
  of(value: unknown, type?: AnyType): unknown {
    if (typeof value !== 'object' || value === null) return value;
    if (value instanceof Date || ArrayBuffer.isView(value) || kindOf(value) || isStream(value)) return value;
    if (this.#done.has(value)) return this.#done.get(value);
    this.#done.set(value, value);
    const shape = shapeOf(type, value);
    const isCollection = Array.isArray(value) || value instanceof Set || value instanceof Map;
    const concealed = isCollection ? this.#collection(value, shape) : this.#object(value, shape);
    // A row may stand in two places, under two types.
    if (type) this.#done.delete(value);
    else this.#done.set(value, concealed);
    return concealed;
  }

  #collection(value: unknown[] | Set<unknown> | Map<unknown, unknown>, shape: ReturnType<typeof shapeOf>): object {
    const entries = value instanceof Map ? [...value] : [...[...value].entries()];
    const parts = entries.map(([key, part]) => this.of(part, typeAt(shape, value, key)));
    if (parts.every((part, index) => Object.is(part, entries[index][1]))) return value;
    if (value instanceof Map) return new Map(entries.map(([key], index) => [key, parts[index]]));
    return value instanceof Set ? new Set(parts) : parts;
  }

  #object(object: object, shape: ReturnType<typeof shapeOf>): object {
    const { options, hasSerializer, serialized } = this.audience;
    const Own = decoratedClassOf(object);
    const Named = shape?.kind === 'struct' ? shape.Class : undefined;
    // Any other object, such as that of a database client, is sent by its `toJSON` or not at all.
    if (!Own && !Named && !isPlain(object) && 'toJSON' in object) return object;
    const rules = Own && rulesOf(Own);
    const isRow = Named !== undefined && !(object instanceof Named);
    // The type may name properties that the instance's own class does not declare.
    const named = Own && shape?.kind === 'struct' && (isRow || !Named) ? shape.fields : [];
    // A serializer masks an instance by itself, and with the option `type` a row too.
    const Masking = isRow ? !(hasSerializer && options.type) && Named : !hasSerializer && Own;
    const maskedKeys = Masking ? keysToMask(Masking, this.audience) : [];
    const changes = new Map<string, PropertyDescriptor>();
    const unlisted = Own
      ? structOf(Own).fields.filter(
          ({ property }) => maskedKeys.includes(property as string) && !Object.hasOwn(object, property as string),
        )
      : [];
    const entries = [
      ...Object.entries(object),
      ...unlisted.map((field) => [String(field.property), readField(field, object)] as const),
    ];
    for (const [key, part] of entries) {
      const isDeclared =
        !rules ||
        rules.sent.has(key) ||
        (isRow && rulesOf(Named).sent.has(key)) ||
        named.some(({ property }) => property === key);
      const enumerable = isDeclared && !rules?.hides(key, OUTWARD, options);
      const given =
        Masking && enumerable && maskedKeys.includes(key) ? masked(Masking, key, part, object, options) : part;
      const value = isDeclared ? this.of(given, typeAt(shape, object, key)) : part;
      if (!enumerable || !Object.is(value, part))
        changes.set(key, { value, enumerable, writable: true, configurable: true });
    }
    // A cache inside the serializer must keep no more as text than the serializer lets out.
    if (serialized && rules?.isRuled && !isRow && !('toJSON' in object))
      changes.set('toJSON', { value: () => serialized(copy) ?? copy, configurable: true });
    if (changes.size === 0 && maskedKeys.length === 0 && named.length === 0) return object;
    const prototype = prototypeForCopies(Object.getPrototypeOf(object));
    const copyWith = (some: Iterable<[string, PropertyDescriptor]>): object => {
      const copy = Object.create(prototype, {
        ...Object.getOwnPropertyDescriptors(object),
        ...Object.fromEntries(some),
      });
      sources.set(copy, object);
      return copy;
    };
    const copy = copyWith(changes);
    if (Masking) maskedCopies.add(copy);
    // An interceptor that calls class-transformer by itself must not mask the values a second time.
    const unmasked = (): object => copyWith([...changes].filter(([key]) => !maskedKeys.includes(key)));
    if (maskedKeys.length > 0 && !isRow)
      guides.set(copy, { transform: ({ stock, Target }) => stock(Target, unmasked()) });
    return copy;
  }
}

function conceal(value: unknown, type: AnyType | undefined, audience: Audience): unknown {
  // A type may describe a wrapper that an interceptor has yet to add.
  const followed = type && resembles(type, value, true) !== false ? type : undefined;
  return reporting(() => new Concealer(audience).of(value, followed));
}

/** Conceals each result of a handler, where anything but a serializer or the encoder will get it. */
export function concealing(results: Observable<unknown>, audience: CallAudience): Observable<unknown> {
  const { type, isAdditive, isStock, isIntercepted, isEvent } = audience;
  if (isAdditive || isStock || (!isIntercepted && !type)) return results;
  return results.pipe(
    map((result) => {
      if (isStream(result)) return mapChunks(result, (chunk) => conceal(chunk, type, audience));

      return isEvent?.(result)
        ? { ...result, data: conceal(result.data, type, audience) }
        : conceal(result, type, audience);
    }),
  );
}
