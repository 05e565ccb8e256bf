import { assemble, readField } from '../layout/instances.js';
import type { FieldLayout, MapLayout, RecordLayout } from '../layout/layout.js';
import { isObject } from '../layout/properties.js';
import { layoutOf } from '../layout/resolve.js';
import type { AnyType, Class } from '../layout/type.js';
import { reporting } from '../wire/fault.js';
import { classesIn } from './contents.js';
import { type RuleBook, ruleBookFor } from './field-rules.js';
import { type Executor, executorFor, OUTWARD, type TransformOptions } from './transformer.js';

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

function holdsNoObject(field: FieldLayout, owner: object): boolean {
  return field.property === undefined || typeof readField(field, owner) !== 'object';
}

/** Copies values without what class-transformer would hide under one set of options. Bytes and other leaves are shared. */
class Visibility {
  private readonly rules: RuleBook;
  private rulesForCopies: RuleBook | undefined;
  private executor: Executor | undefined;

  constructor(
    private readonly options: TransformOptions,
    private readonly copies: Set<unknown> | undefined,
  ) {
    this.rules = ruleBookFor(options);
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
    const book = this.bookFor(record, value);
    const rules = book(record, Own);
    if (book === showAll && rules.every(({ field }) => holdsNoObject(field, value))) return value;
    const values = rules.map(({ field, hidden, TransformedBy }) => {
      if (hidden || field.property === undefined) return undefined;
      const found = readField(field, value);
      if (!TransformedBy) return this.of(field.type, found);
      this.executor ??= executorFor(OUTWARD, this.options);
      const key = String(field.property);
      const shown = this.executor?.applyCustomTransformations(found, TransformedBy, key, value, OUTWARD);
      return this.of(field.type, shown);
    });
    const { Class = Object } = record;
    const copy = copyOf(record, (record.Class && value instanceof Class ? Own : Class).prototype, values);
    this.copies?.add(copy);
    return copy;
  }

  /** Without us a second serializer would see plain data, so an object's decorators count only the first time. */
  private bookFor({ Class }: RecordLayout, value: object): RuleBook {
    if (!this.copies?.has(value) || (Class && !(value instanceof Class))) return this.rules;
    const { excludePrefixes } = this.options;
    if (!excludePrefixes) return showAll;
    this.rulesForCopies ??= ruleBookFor({ ignoreDecorators: true, excludePrefixes });
    return this.rulesForCopies;
  }
}

const showAll = ruleBookFor({ ignoreDecorators: true });

/**
 * What may go out of a value of `type`. Await `loadTransformer` or `protectResults` once before the first call.
 * `copies` gathers the objects made for one result, so that a later pass hides only in those that were added since.
 */
export function visible(type: AnyType, value: unknown, options: TransformOptions = {}, copies?: Set<unknown>): unknown {
  return reporting(() => new Visibility(options, copies).of(type, value));
}

/** The properties that may go out of an object without a layout, whose class can have an `@Exclude` too. */
export function visibleEntries(object: object, options: TransformOptions = {}): [string, unknown][] {
  const Own = Object.getPrototypeOf(object)?.constructor;
  if (!Own || Own === Object) return Object.entries(object);
  const keys = executorFor(OUTWARD, options)?.getKeys(Own, object, false);
  return Object.entries(object).filter(([key]) => keys?.includes(key) ?? true);
}
