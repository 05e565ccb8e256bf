// Step 2, before guards: keys become property names, and values take their field's type where nothing is lost.
// A wrong value, a null and an unknown key stay as they came, for the app to judge.

import { variantFinder } from '../../compile/enums/variant.js';
import { Fault, type Step, within } from '../../errors/fault.js';
import { memoized } from '../../layout/define.js';
import type { ConvertLayout, EnumLayout, MapLayout, StructLayout } from '../../layout/layout.js';
import { setOwn } from '../../layout/properties.js';
import { layoutOf } from '../../layout/resolve.js';
import { perRevision } from '../../layout/revision.js';
import type { AnyType } from '../../layout/type.js';
import { DEFAULT_LIMITS } from '../../wire/limits.js';
import { isPlain } from '../contents.js';
import type { Findings } from './findings.js';
import { faultOf, hasInnerRules, isDynamic, type Leaves } from './leaves.js';
import { addAlias, asClass, asCollection, asWhole } from './marks.js';
import { type FlatSlot, type Slot, slotsOf } from './slots.js';

type Data = Record<string, unknown>;

/** To choose a variant, all of its data is read. That is repeated for each untagged enum around it. */
const MOST_NESTED_CHOICES = 32;

const finders = perRevision(() => memoized((type) => variantFinder(layoutOf(type) as EnumLayout)));

export class Typing {
  #depth = 0;
  #choices = 0;

  /** `finish` makes the value of typed data at once, for a conversion that needs it. */
  constructor(
    private readonly leaves: Leaves,
    private readonly findings: Findings,
    private readonly finish: (type: AnyType, data: unknown) => unknown,
  ) {}

  /** Throws a `Fault` for data that the app cannot be shown. `data` itself is not changed. */
  of(type: AnyType, data: unknown): unknown {
    if (data === undefined || data === null) return data;
    if (isDynamic(type)) return asWhole(data);
    const layout = layoutOf(type);
    const isText = this.leaves.dialect === 'text';
    switch (layout.kind) {
      case 'option':
        return isText && data === '' && faultOf(type, data) ? null : this.of(layout.inner, data);
      case 'array': {
        const items = isText ? [data].flat() : data;
        return Array.isArray(items) ? items.map((item, index) => this.at(index, layout.item, item)) : data;
      }
      case 'map':
        return this.map(layout, data);
      case 'struct':
        if (!layout.tuple) return isPlain(data) ? this.struct(layout, data) : this.findings.counted(data);
        if (!Array.isArray(data)) return data;
        return data.map((item, at) => (layout.fields[at] ? this.at(at, layout.fields[at].type, item) : item));
      case 'enum':
        return hasInnerRules(type) ? this.variant(type, layout, data) : this.leaf(type, data);
      case 'convert':
        return this.converted(type, layout, data);
      default:
        return this.leaf(type, data);
    }
  }

  /** A wrong object or list is left to class-transformer, which may convert it. */
  private leaf(type: AnyType, data: unknown): unknown {
    const value = this.leaves.typed(type, data);
    return value === data && (isPlain(data) || Array.isArray(data)) ? data : asWhole(value);
  }

  private at(step: Step, type: AnyType, data: unknown): unknown {
    try {
      if (++this.#depth > DEFAULT_LIMITS.maxDepth) throw new Fault('LIMIT_EXCEEDED', 'the data is nested too deeply');
      return this.of(type, data);
    } catch (thrown) {
      throw within(thrown, step);
    } finally {
      this.#depth--;
    }
  }

  private converted(type: AnyType, layout: ConvertLayout, data: unknown): unknown {
    const { struct, inner, compact, isSet } = layout;
    if (compact) return this.of(inner, data);
    if (struct) return this.struct(struct, { [struct.fields[0].name]: data });
    if (!isSet && !hasInnerRules(type)) return this.leaf(type, data);
    const typed = this.of(inner, data);
    if (isSet) return Array.isArray(typed) ? asCollection(new Set(typed)) : typed;
    return asWhole(layout.from(this.finish(inner, typed)));
  }

  /** A map whose keys cannot be text comes as a list of pairs. */
  private map(layout: MapLayout, data: unknown): unknown {
    const collection = layout.create();
    const isPairs = collection instanceof Map && Array.isArray(data) && data.every((pair) => pair?.length === 2);
    if (!isPairs && !isPlain(data)) return data;
    for (const [sent, item] of isPairs ? data : Object.entries(data)) {
      const key = isPairs ? this.finish(layout.key, this.of(layout.key, sent)) : this.leaves.readKey(layout.key, sent);
      if (collection instanceof Map && collection.has(key)) throw new Fault('INVALID_VALUE', 'a key comes twice');
      layout.add(collection, key, this.at(isPairs ? undefined : sent, layout.value, item));
    }
    return asCollection(collection);
  }

  private variant(type: AnyType, layout: EnumLayout, data: unknown): unknown {
    const { tag, content, untagged } = layout.tagging;
    if (untagged) return this.chosen(type, layout, data);
    const names = isPlain(data) ? Object.keys(data) : [data];
    const { [tag as string]: tagged, ...beside } = (isPlain(data) ? data : {}) as Data;
    const name = tag === undefined ? names[0] : tagged;
    let place: number;
    try {
      place = finders()(type)(name);
    } catch {
      return this.findings.counted(data);
    }
    const { payload, wrap, step } = layout.variants[place];
    if (!payload) return asWhole(this.tagged(wrap(undefined), tag, name));
    if (tag === undefined && (names.length > 1 || !isPlain(data))) return data;
    const sent = tag === undefined ? beside[name as string] : content === undefined ? beside : beside[content];
    const typed = this.at(step, payload, sent);
    return step === undefined && !isPlain(typed) ? data : this.tagged(wrap(typed), tag, name);
  }

  /** Guards and `@Type` may look for the tag. It is a property like any other only where the class declares it. */
  private tagged(value: unknown, tag: string | undefined, name: unknown): unknown {
    if (tag === undefined || Object(value) !== value || Object.hasOwn(value as object, tag)) return value;
    const enumerable = this.findings.isDeclared(value as object, tag);
    return Object.defineProperty(value, tag, { value: name, enumerable, writable: true, configurable: true });
  }

  private chosen(type: AnyType, layout: EnumLayout, data: unknown): unknown {
    if (this.#choices >= MOST_NESTED_CHOICES) throw new Fault('LIMIT_EXCEEDED', 'the data is nested too deeply');
    const { payload, wrap, step } = layout.variants[layout.select(this.leaves.read(type, data))];
    this.#choices++;
    const typed = payload && this.at(step, payload, data);
    this.#choices--;
    return wrap(typed);
  }

  private struct(struct: StructLayout, data: Data): Data {
    const { slots, byKey, flattened } = slotsOf(struct);
    const typed: Data = asClass({}, struct);
    const others: Data = {};
    for (const name of Object.keys(data)) {
      const slot = byKey.get(name);
      if (!slot && flattened.length === 0) this.findings.addOther(struct, typed, name, data[name]);
      else if (!slot) setOwn(others, name, data[name]);
      else if (!slot.field.computed && (name === slot.field.name || !Object.hasOwn(data, slot.field.name))) {
        setOwn(typed, slot.key, this.field(slot, data[name]));
      }
    }
    for (const slot of flattened) this.flatten(slot, slots, others, typed);
    for (const slot of slots) {
      const { field, key, property } = slot;
      if (!Object.hasOwn(typed, key) && field.makeDefault) setOwn(typed, key, asWhole(field.makeDefault()));
      if (!Object.hasOwn(typed, key)) this.findings.missing(slot);
      else for (const alias of [field.name, property]) if (alias !== key) addAlias(typed, alias, key);
    }
    for (const name of Object.keys(others)) this.findings.addOther(struct, typed, name, others[name]);
    return typed;
  }

  /** A `@Transform` in a query or a form was written for text, as in `value === 'true'`. */
  private field({ field, isTransformed }: Slot, sent: unknown): unknown {
    return isTransformed && this.leaves.dialect === 'text' ? sent : this.at(field.step, field.type, sent);
  }

  /** Moves the keys of a flattened field out of `others`, and under its property. */
  private flatten({ field, key, names, hasMap }: FlatSlot, slots: readonly Slot[], others: Data, typed: Data): void {
    const own = Object.entries(others).filter(([name]) => hasMap || names.has(name));
    if (own.length === 0 && (field.optional || layoutOf(field.type).kind === 'option')) return;
    const part = this.at(field.step, field.type, Object.fromEntries(own)) as Data;
    setOwn(typed, key, part);
    for (const [name] of own) {
      delete others[name];
      // A guard may look for the key where it was sent.
      const isFree = name in Object(part) && slots.every((slot) => slot.key !== name);
      if (isFree) addAlias(typed, name, name, part);
    }
  }
}
