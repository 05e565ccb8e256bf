// The last pass over a result: from instances and plain data alike, it makes the value that the encoder may send.

import { isDeepStrictEqual } from 'node:util';
import { kindOf } from '../api/dynamic/container.js';
import { toValue } from '../api/dynamic/index.js';
import { Fault, reporting, within } from '../errors/fault.js';
import { assemble, readField } from '../layout/instances.js';
import type { ConvertLayout, EnumLayout, FieldLayout, MapLayout, StructLayout } from '../layout/layout.js';
import { isObject } from '../layout/properties.js';
import { classesIn, hasMoreInCompact } from '../layout/reachable.js';
import { layoutOf } from '../layout/resolve.js';
import type { AnyType, Class } from '../layout/type.js';
import { decoratedClassOf, isPlain } from './contents.js';
import { Copies } from './copies.js';
import { isDecimalObject, withoutExponent } from './decimals.js';
import { type FieldRule, type RuleBook, ruleBookFor, visibleEntries } from './field-rules.js';
import { restore } from './restore.js';
import { executorFor, hasRules, OUTWARD, type TransformOptions } from './transformer.js';

/** What decides which fields of a result go out. */
export interface Hiding {
  readonly options?: TransformOptions;
  readonly copies?: Copies;
  /** The route has a serializer, whose options do not reach what an interceptor outside it adds. */
  readonly hasSerializer?: boolean;
  /** Plain data has been through a serializer in an earlier call. */
  readonly isCached?: boolean;
  /** The groups and the version of that serializer, where they are known. It may have left rows as they were. */
  readonly audience?: TransformOptions;
  /** No `@Transform` is applied here, and a missing value is not sent as null. */
  readonly isAdditive?: boolean;
}

/** An object with only these fields. No constructor runs, unless the class has fields that only it can make. */
function copyOf(struct: StructLayout, prototype: object, values: unknown[]): unknown {
  const { fields, Class } = struct;
  if (Class && fields.some(({ access }) => access)) return assemble(struct, values);
  const copy = Object.create(prototype);
  fields.forEach(({ property }, index) => {
    const value = values[index];
    if (property === undefined) return;
    if (!(property in prototype)) copy[property] = value;
    else Object.defineProperty(copy, property, { value, enumerable: true, writable: true, configurable: true });
  });
  return copy;
}

function required(struct: StructLayout, { step }: FieldLayout, state: string): Fault {
  const remedy = 'make it optional: @NsonField(type, { optional: true })';
  return new Fault('INVALID_SCHEMA', `${struct.name}.${step} is ${state}, but its layout requires it; ${remedy}`);
}

function withToJson(value: unknown): unknown {
  const toJSON = (value as { toJSON?: unknown } | null)?.toJSON;
  return typeof toJSON === 'function' ? toJSON.call(value) : value;
}

/** Whether `toJSON` gave more than the field's value, or the JSON of that. */
function isChanged(field: FieldLayout, instance: unknown, given: unknown): boolean {
  return !isDeepStrictEqual(withToJson(readField(field, instance)), withToJson(given));
}

/** Whether JSON would have this key. */
function lists(data: object, key: PropertyKey): boolean {
  return Object.prototype.propertyIsEnumerable.call(data, key);
}

/** A serializer and `toJSON` may use the exposed name, and `toJSON` the key on the wire. */
function readPlain(struct: StructLayout, { field, key }: FieldRule, data: object, isToJson: boolean): unknown {
  if (lists(data, key)) return data[key as never];
  const { property, name } = field;
  if (lists(data, property as string)) return data[property as never];
  const isWireKey = isToJson && lists(data, name) && struct.fields.every((other) => other.property !== name);
  return isWireKey ? data[name as never] : undefined;
}

class Visibility {
  private readonly rules: RuleBook;
  private readonly copies: Copies;
  private readonly options: TransformOptions;

  constructor(private readonly hiding: Hiding) {
    this.options = hiding.options ?? {};
    this.rules = ruleBookFor(this.options);
    this.copies = hiding.copies ?? new Copies();
  }

  /** `mayBeText` says that the value may have been through JSON. One that does not fit is left for the encoder to refuse. */
  of(type: AnyType, value: unknown, mayBeText: boolean): unknown {
    if (value === null || (typeof value !== 'object' && !(mayBeText && typeof value === 'string'))) return value;
    const layout = layoutOf(type);
    switch (layout.kind) {
      case 'struct':
        return this.struct(layout, value, mayBeText);
      case 'option':
        return this.of(layout.inner, value, mayBeText);
      case 'array':
        return Array.isArray(value) ? value.map((item) => this.of(layout.item, item, mayBeText)) : value;
      case 'map':
        return typeof value === 'object' && !kindOf(value) ? this.map(layout, value, mayBeText) : value;
      case 'enum':
        return typeof value === 'object' ? this.variant(layout, value, mayBeText) : value;
      case 'convert':
        return this.converted(type, layout, value, mayBeText);
      case 'dynamic':
        return this.dynamic(value);
      default:
        return layout.kind === 'scalar' && layout.name === 'string'
          ? this.text(value)
          : this.leaf(type, value, mayBeText);
    }
  }

  /** A decimal object stands for its text. */
  private text(value: unknown): unknown {
    const original = typeof value === 'object' ? this.copies.uncopied(value) : undefined;
    return original && isDecimalObject(original) ? original.toJSON() : value;
  }

  private leaf(type: AnyType, value: unknown, mayBeText: boolean): unknown {
    return mayBeText && (typeof value === 'string' || isPlain(value)) ? restore(type, value) : value;
  }

  private converted(type: AnyType, layout: ConvertLayout, given: unknown, mayBeText: boolean): unknown {
    const { struct, inner, compact } = layout;
    // Either form may be sent, so the value passes each that can hide something.
    if (compact) {
      const value = this.of(inner, given, mayBeText);
      return hasMoreInCompact(layout) ? this.of(compact, value, false) : value;
    }
    if (struct) return this.struct(struct, given, mayBeText, true);
    if (layout.schema?.format === 'decimal') {
      const text = this.text(given);
      return typeof text === 'string' ? withoutExponent(text) : text;
    }
    if (layout.isSet && (Array.isArray(given) || given instanceof Set)) {
      return layout.from(this.of(inner, [...given], mayBeText));
    }
    const value = this.leaf(type, this.copies.uncopied(given), mayBeText);
    return classesIn(layout).length > 0 ? layout.from(this.of(inner, layout.to(value), false)) : value;
  }

  private map(layout: MapLayout, value: object, mayBeText: boolean): unknown {
    const copy = layout.create();
    const original = this.copies.originals.get(value);
    const isFlattened = copy instanceof Map && isPlain(value) && (mayBeText || original instanceof Map);
    const prefixes = copy instanceof Map ? [] : (this.options.excludePrefixes ?? []);
    for (const [key, item] of isFlattened ? this.entriesAsMap(layout, value, original) : layout.entries(value)) {
      if (prefixes.some((prefix) => String(key).startsWith(prefix))) continue;
      layout.add(copy, this.of(layout.key, key, mayBeText), this.of(layout.value, item, mayBeText));
    }
    return copy;
  }

  /** The entries of an object that was a `Map`, with the keys and the order that they had there. */
  private entriesAsMap(layout: MapLayout, data: Record<string, unknown>, original: unknown): [unknown, unknown][] {
    const keys = new Map<string, unknown>(
      original instanceof Map ? [...original.keys()].map((key) => [`${key}`, key]) : [],
    );
    for (const text of Object.keys(data).filter((text) => !keys.has(text))) {
      const number = String(Number(text)) === text ? Number(text) : text;
      keys.set(text, restore(layout.key, text, text === 'true' || text === 'false' ? text === 'true' : number));
    }
    return [...keys].filter(([text]) => Object.hasOwn(data, text)).map(([text, key]) => [key, data[text]]);
  }

  private variant(layout: EnumLayout, value: object, mayBeText: boolean): unknown {
    const source = this.copies.classOf(value) ? (this.copies.originals.get(value) ?? value) : value;
    const { payload, wrap, unwrap } = layout.variants[this.byKeys(layout, source) ?? layout.select(source)];
    return payload ? wrap(this.of(payload, unwrap(value), mayBeText)) : source;
  }

  /** Plain data has lost its class. It counts as the one variant that has exactly its keys. */
  private byKeys({ variants }: EnumLayout, value: object): number | undefined {
    if (!isPlain(value)) return undefined;
    const fitting = variants.filter(({ payload, step }) => {
      const struct = payload && step === undefined ? layoutOf(payload) : undefined;
      if (struct?.kind !== 'struct') return false;
      const rules = this.rules(struct, Object);
      const isKnown = (name: string): boolean => rules.some(({ key }) => key === name);
      return rules.every(({ key, field }) => field.optional || key in value) && Object.keys(value).every(isKnown);
    });
    return fitting.length === 1 ? variants.indexOf(fitting[0]) : undefined;
  }

  private struct(struct: StructLayout, value: unknown, mayBeText: boolean, isTransparent = false): unknown {
    const { fields, Class } = struct;
    if (struct.tuple) {
      if (!Array.isArray(value)) return value;
      return value.map((item, index) => (fields[index] ? this.of(fields[index].type, item, mayBeText) : item));
    }
    const original = this.copies.originals.get(value);
    const source = original ?? value;
    let data = original ? value : withToJson(value);
    if (isTransparent && !isObject(data)) data = { [fields[0].property as string]: data };
    if (!isObject(data)) {
      if (data === value) return value;
      throw new Fault('INVALID_SCHEMA', `the toJSON of ${struct.name} hides its fields; return an object from it`);
    }
    const Own: Class = (isObject(source) && Object.getPrototypeOf(source)?.constructor) || Object;
    const isOwn = !Class || source instanceof Class;
    const [isData, isToJson] = [isPlain(data), data !== value];
    const isAdded = this.hiding.hasSerializer && isData && !isToJson && !(Class && hasRules(Class));
    const isDone = original === undefined ? isAdded : isOwn;
    const isCached = isData && !isToJson && this.hiding.isCached;
    const isRecopied = isData && !isToJson && this.copies.classes.has(Class) && !this.copies.rows.has(original);
    const isSerialized = isCached || isRecopied;
    const isText = isData && (isToJson || Own === Object);
    const { audience } = this.hiding;
    const forAudience = isCached && audience ? ruleBookFor(audience)(struct, Own) : undefined;
    const values = this.rules(struct, Own).map((rule, index) => {
      const { field, hidden, TransformedBy } = rule;
      if (field.property === undefined) return undefined;
      try {
        const isDropped = !isDone && (isCached ? rule.excluded || forAudience?.[index].withheld : hidden);
        let found = isDropped ? undefined : isData ? readPlain(struct, rule, data, isToJson) : readField(field, data);
        if (found === undefined && !field.optional) this.checkMissing(struct, rule, isToJson);
        const transforms = TransformedBy && !isDropped && !isDone && !isSerialized && !this.hiding.isAdditive;
        // A serializer has applied an entity's own, and so may a `toJSON` that gives another value.
        if (transforms && !(original ? TransformedBy === Own : isToJson && isChanged(field, value, found))) {
          if (isText && !original) found = this.leaf(field.type, found, true);
          const executor = executorFor(OUTWARD, this.options);
          found = executor?.applyCustomTransformations(found, TransformedBy, String(field.property), data, OUTWARD);
        }
        return this.of(field.type, found, isText);
      } catch (thrown) {
        throw thrown instanceof Fault ? within(thrown, field.step) : thrown;
      }
    });
    const copy = copyOf(struct, (Class && isOwn ? Own : (Class ?? Object)).prototype, values);
    if (this.hiding.copies && !original) this.copies.note(copy, copy as object);
    return copy;
  }

  private checkMissing(struct: StructLayout, { field, hidden }: FieldRule, isToJson: boolean): void {
    if (hidden) throw required(struct, field, 'hidden by @Exclude, a group or a serializer option');
    const isOption = layoutOf(field.type).kind === 'option';
    if (isToJson && !isOption) throw required(struct, field, 'left out by toJSON');
    if (this.hiding.isAdditive && isOption) throw required(struct, field, 'undefined, which null would misstate');
  }

  /** Data without a layout, taken as JSON takes it, except that bytes, bigints and maps stay what they are. */
  dynamic(value: unknown): unknown {
    if (typeof value === 'function') return undefined;
    if (typeof value !== 'object' || value === null || kindOf(value) || ArrayBuffer.isView(value)) return value;
    const Own = this.copies.classOf(value);
    if (Own) return toValue(this.of(Own, value, false), { type: Own });
    if (Array.isArray(value) || value instanceof Set) return Array.from(value, (item) => this.dynamic(item));
    const data = withToJson(value);
    if (data !== value) return this.dynamic(data);
    const entries = value instanceof Map ? [...value] : visibleEntries(value, this.options);
    return new Map(entries.map(([key, part]) => [key, this.dynamic(part)]));
  }
}

/** What may go out of a value of `type`. Await `loadTransformer` or `protectResults` once before the first call. */
export function visible(type: AnyType, value: unknown, hiding: Hiding): unknown {
  return reporting(() => new Visibility(hiding).of(type, value, !decoratedClassOf(value)));
}
