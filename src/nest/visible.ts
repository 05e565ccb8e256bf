import { NsonError } from '../errors.js';
import { assemble, readField } from '../layout/instances.js';
import type { FieldLayout, MapLayout, RecordLayout } from '../layout/layout.js';
import { isObject } from '../layout/properties.js';
import { layoutOf } from '../layout/resolve.js';
import type { AnyType, Class } from '../layout/type.js';
import { reporting } from '../wire/fault.js';
import { classesIn } from './contents.js';
import { excludedKeys, executorFor, hasTransform, INWARD, OUTWARD, type TransformOptions } from './transformer.js';

interface FieldRule {
  readonly field: FieldLayout;
  readonly hidden: boolean;
  /** The class whose `@Transform` applies. */
  readonly TransformedBy: Class | undefined;
}

function hiddenButRequired(record: RecordLayout, { step }: FieldLayout): NsonError {
  const reason = `${record.name}.${step} is hidden by @Exclude, a group or a serializer option, but its layout requires it`;
  const remedy = 'make it optional: @NsonField(type, { optional: true })';
  return new NsonError('INVALID_SCHEMA', `${reason}; ${remedy}`, { path: String(step) });
}

/** An object with only these fields. No constructor runs, unless the class has fields that only it can make. */
function copyOf(record: RecordLayout, prototype: object, values: unknown[]): unknown {
  const { fields, Class } = record;
  if (Class && fields.some(({ access }) => access)) return assemble(record, values);
  const copy = Object.create(prototype);
  fields.forEach(({ property }, index) => {
    const value = values[index];
    if (property === undefined) return;
    if (!(property in prototype)) copy[property] = value;
    else Object.defineProperty(copy, property, { value, enumerable: true, writable: true, configurable: true });
  });
  return copy;
}

/** Copies values without what class-transformer would hide under one set of options. Bytes and other leaves are shared. */
export class Visibility {
  private readonly rules = new Map<RecordLayout, Map<unknown, FieldRule[]>>();
  private readonly executor;

  constructor(private readonly options: TransformOptions) {
    this.executor = executorFor(OUTWARD, options);
  }

  /** A value that does not fit its type is left for the encoder to refuse. */
  of(type: AnyType, value: unknown): unknown {
    if (typeof value !== 'object' || value === null) return value;
    const layout = layoutOf(type);
    switch (layout.kind) {
      case 'record':
        return this.record(layout, value);
      case 'option':
        return this.of(layout.inner, value);
      case 'array':
        return Array.isArray(value) ? value.map((item) => this.of(layout.item, item)) : value;
      case 'map':
        return this.map(layout, value);
      case 'enum': {
        const variant = layout.variants[layout.select(value)];
        return variant.payload ? variant.wrap(this.of(variant.payload, variant.unwrap(value))) : value;
      }
      case 'convert':
        if (layout.record) return this.record(layout.record, value);
        return classesIn(layout).length > 0 ? layout.from(this.of(layout.inner, layout.to(value))) : value;
      default:
        return value;
    }
  }

  private map(layout: MapLayout, value: object): unknown {
    const { excludePrefixes = [] } = this.options;
    const copy = layout.create();
    for (const [key, item] of layout.entries(value)) {
      if (!(value instanceof Map) && excludePrefixes.some((prefix) => String(key).startsWith(prefix))) continue;
      layout.add(copy, this.of(layout.key, key), this.of(layout.value, item));
    }
    return copy;
  }

  private record(record: RecordLayout, value: object): unknown {
    if (record.tuple && Array.isArray(value)) {
      return value.map((item, index) => (record.fields[index] ? this.of(record.fields[index].type, item) : item));
    }
    if (record.tuple || !isObject(value)) return value;
    const Own: Class = Object.getPrototypeOf(value)?.constructor ?? Object;
    const values = this.rulesFor(record, Own).map(({ field, hidden, TransformedBy }) => {
      if (hidden || field.property === undefined) return undefined;
      const found = readField(field, value);
      const shown = TransformedBy
        ? this.executor?.applyCustomTransformations(found, TransformedBy, String(field.property), value, OUTWARD)
        : found;
      return this.of(field.type, shown);
    });
    const { Class = Object } = record;
    return copyOf(record, (record.Class && value instanceof Class ? Own : Class).prototype, values);
  }

  private rulesFor(record: RecordLayout, Own: Class): FieldRule[] {
    const byClass = this.rules.get(record) ?? new Map<unknown, FieldRule[]>();
    let rules = byClass.get(Own);
    if (!rules) {
      rules = this.makeRules(record, Own);
      this.rules.set(record, byClass.set(Own, rules));
    }
    return rules;
  }

  /** An object that stands for a class, such as an entity, obeys that class's decorators and its own. */
  private makeRules(record: RecordLayout, Own: Class): FieldRule[] {
    const { Class } = record;
    const standsIn = Class !== undefined && Own !== Class && !(Own.prototype instanceof Class);
    const Target: Class = standsIn ? Class : Own;
    const keys = Object.fromEntries(record.fields.map(({ property }) => [String(property), true]));
    const shown = this.executor?.getKeys(Target, keys, false) ?? Object.keys(keys);
    const ownExecutor = executorFor(OUTWARD, { groups: this.options.groups, version: this.options.version });
    const shownByOwn = (standsIn && ownExecutor?.getKeys(Own, keys, false)) || shown;
    const neverTaken = standsIn ? excludedKeys(Class, INWARD) : [];
    const transformers = this.options.ignoreDecorators ? [] : [Target, Own];
    return record.fields.map((field) => {
      const key = String(field.property);
      const isShown = shown.includes(key) && shownByOwn.includes(key) && !neverTaken.includes(key);
      const hidden = field.property !== undefined && !isShown;
      if (hidden && !field.optional) throw hiddenButRequired(record, field);
      return { field, hidden, TransformedBy: transformers.find((Owner) => hasTransform(Owner, key, OUTWARD)) };
    });
  }
}

/** What may go out of a value of `type`. Await `loadTransformer` or `protectResults` once before the first call. */
export function visible(type: AnyType, value: unknown, options: TransformOptions = {}): unknown {
  return reporting(() => new Visibility(options).of(type, value));
}
