// Step 4, after the last pipe: data becomes instances, keys that nothing declares go, and each value is checked.
import { isDeepStrictEqual } from 'node:util';
import { dynamic, type NsonMap, toPlain } from '../../api/dynamic/index.js';
import { retype } from '../../api/retype.js';
import { Fault, type Step, within } from '../../errors/fault.js';
import { ABSENT, assemble } from '../../layout/instances.js';
import type { ConvertLayout, EnumLayout, MapLayout, StructLayout } from '../../layout/layout.js';
import { isObject, setOwn } from '../../layout/properties.js';
import { isNullable, layoutOf } from '../../layout/resolve.js';
import type { AnyType } from '../../layout/type.js';
import { holdsClass } from '../../validate/holds-class.js';
import { isPlain } from '../contents.js';
import { rulesOf } from '../host/class-rules.js';
import { executorFor, INWARD, type TransformOptions } from '../host/transformer.js';
import type { Findings } from './findings.js';
import { hasInnerRules, isDynamic, type Leaves } from './leaves.js';
import { asClass, classMarkOf, markFor, needsAssembly } from './marks.js';
import type { Refusal } from './refusal.js';
import { blankOf, type Slot, slotsOf } from './slots.js';

type Data = Record<string, unknown>;

export interface AdmissionTerms {
  readonly leaves: Leaves;
  readonly findings: Findings;
  readonly refusal: Refusal;
  /** Those of the app's `ValidationPipe`. */
  readonly options: TransformOptions;
  readonly forbidsStrays?: boolean;
  /** A pipe has copied the instances into plain data, so the rules of class-transformer have run. */
  readonly isRecopied?: boolean;
  /** An `option` that was left out stays out, as it does in the JSON that Nest reads. */
  readonly isAdditive?: boolean;
  /** Types the text that a `@Transform` has left. */
  retype?(type: AnyType, text: unknown): unknown;
}

/** Where a value is. `exact` is the dynamic value that was sent there. */
interface Place {
  readonly step?: Step;
  readonly outer?: Place;
  readonly exact: unknown;
  /** Whether the validation of what is around it comes here, as `@ValidateNested` does through lists and maps. */
  readonly isValidated: boolean;
}

export function stepsTo(place: Place): Step[] {
  const steps: Step[] = [];
  for (let at: Place | undefined = place; at; at = at.outer) steps.push(at.step);
  return steps.reverse();
}

function below(outer: Place, step: Step, name: unknown = step, isValidated = outer.isValidated): Place {
  const exact = name === null ? outer.exact : (outer.exact as Partial<NsonMap> | undefined)?.get?.(name as string);
  return { step, outer, exact, isValidated };
}

export class Admission {
  /** The instances whose validators no pipe has run. With a `type`, the instances lie within a converted value. */
  readonly unvalidated: { readonly type?: AnyType; value: unknown; readonly place: Place }[] = [];
  /** Each `option` that was left out, and has become null. */
  readonly #unsent: [Data, string][] = [];

  constructor(private readonly terms: AdmissionTerms) {}

  /** The value for the handler. It is of no use if the refusal has errors afterwards. */
  of(type: AnyType, value: unknown, place: Place): unknown {
    if (this.terms.refusal.isFull) return value;
    try {
      return this.admitted(type, value, place);
    } catch (thrown) {
      this.terms.refusal.addFault(stepsTo(place), within(thrown, undefined));
      return value;
    }
  }

  /** Validators are to see a missing `option` as a pipe sees it. This sets each to `undefined`, or back to null. */
  setUnsent(value: undefined | null): void {
    for (const [object, property] of this.#unsent) setOwn(object, property, value);
  }

  private admitted(type: AnyType, value: unknown, place: Place): unknown {
    const layout = layoutOf(type);
    if (isDynamic(type) && value !== undefined) {
      const isAsSent = place.exact !== undefined && isDeepStrictEqual(toPlain(place.exact), value);
      return retype(isAsSent ? place.exact : value, dynamic, type);
    }
    if (layout.kind === 'option') return value === null ? null : this.admitted(layout.inner, value, place);
    if (layout.kind === 'struct' && !layout.tuple && isObject(value) && !ArrayBuffer.isView(value)) {
      return this.struct(layout, value, place);
    }
    if (layout.kind === 'array' && Array.isArray(value) && value.length === (layout.length ?? value.length)) {
      if (value.length > (layout.max ?? value.length)) return this.leaf(type, value);
      return value.map((item, index) => this.of(layout.item, item, below(place, index)));
    }
    if (layout.kind === 'struct' && layout.tuple && Array.isArray(value) && value.length === layout.fields.length) {
      return value.map((item, index) => this.of(layout.fields[index].type, item, below(place, index)));
    }
    if (layout.kind === 'map' && (layout.create() instanceof Map ? value instanceof Map : isPlain(value))) {
      return this.map(layout, value, place);
    }
    if (layout.kind === 'enum' && hasInnerRules(type) && isObject(value))
      return this.variant(type, layout, value, place);
    return layout.kind === 'convert' ? this.converted(type, layout, value, place) : this.leaf(type, value);
  }

  private leaf(type: AnyType, value: unknown): unknown {
    const fault = this.terms.leaves.misfitOf(type, value);
    if (fault) throw fault;
    return value;
  }

  private converted(type: AnyType, layout: ConvertLayout, value: unknown, place: Place): unknown {
    if (layout.compact) return this.admitted(layout.inner, value, place);
    if (layout.struct && isObject(value)) return this.struct(layout.struct, value, place, true);
    if (layout.isSet && (value instanceof Set || Array.isArray(value))) {
      return new Set(this.admitted(layout.inner, [...value], place) as unknown[]);
    }
    if (holdsClass(layout)) this.unvalidated.push({ type, value, place });
    return this.leaf(type, value);
  }

  private map(layout: MapLayout, value: unknown, place: Place): unknown {
    const collection = layout.create();
    for (const [key, item] of layout.entries(value)) {
      const step = typeof key === 'object' ? undefined : String(key);
      layout.add(
        collection,
        key,
        this.of(layout.value, item, below(place, step, step, place.isValidated && value instanceof Map)),
      );
    }
    return collection;
  }

  private variant(type: AnyType, layout: EnumLayout, value: Data, place: Place): unknown {
    const Made = classMarkOf(value)?.Made;
    const byClass = layout.identity?.by === 'constructor';
    if (byClass && !Made && isPlain(value) && layout.variants.length > 1) return this.leaf(type, value);
    const { name, payload, step, wrap, unwrap } =
      layout.variants[layout.select(Made ? Object.create(Made.prototype) : value)];
    if (!payload) return wrap(undefined);
    const { tag, content, untagged } = layout.tagging;
    const key = content ?? (tag === undefined && !untagged ? name : null);
    return wrap(this.of(payload, unwrap(value), below(place, step, key, place.isValidated && step === undefined)));
  }

  /** The instance that `plainToInstance` would make, unless a pipe has made it. */
  private instance(struct: StructLayout, data: Data): Data {
    if (!struct.Class) return { ...data };
    if (data instanceof struct.Class) return data;
    const { options, isRecopied } = this.terms;
    const [rules, mark] = [rulesOf(struct.Class), markFor(struct)];
    const isDone = isRecopied || classMarkOf(data) === mark.done || !isPlain(data);
    const hasWork = !isDone && (rules.isRuled || Object.keys(options).length > 0);
    const made = hasWork && executorFor(INWARD, options)?.transform(undefined, asClass(data, struct));
    if (made) return made as Data;
    const instance = Reflect.construct(mark.Made, []) as Data;
    const { byKey } = slotsOf(struct);
    for (const key of Object.keys(data)) {
      const slot = byKey.get(key);
      const isMember = key in instance && !Object.hasOwn(instance, key) && !rules.declared.has(key);
      if (!isMember) Reflect.set(instance, slot?.key === key ? slot.property : key, data[key]);
    }
    return instance;
  }

  private struct(struct: StructLayout, data: Data, place: Place, isTransparent = false): unknown {
    struct.checkConstructor?.();
    const object = this.instance(struct, data);
    this.dropStrays(struct, object, place);
    const rules = struct.Class && rulesOf(struct.Class);
    const isValidated = place.isValidated && (!isPlain(data) || classMarkOf(data) || this.terms.isRecopied);
    const entry = { value: object, place };
    if (rules && !isValidated) this.unvalidated.push(entry);
    const isAssembled = needsAssembly(struct);
    const values = slotsOf(struct).slots.map((slot) => {
      const { field, property } = slot;
      if (field.computed) return ABSENT;
      const given = field.access && !Object.hasOwn(object, property) ? undefined : object[property];
      const name = field.flatten || isTransparent ? null : field.name;
      const at = below(place, isTransparent ? undefined : field.step, name, rules?.nested.has(property) ?? false);
      const value = this.field(struct, slot, given, at);
      if (value === null && given === undefined) this.#unsent.push([object, property]);
      if (value !== ABSENT && value !== given) setOwn(object, property, value);
      return value;
    });
    if (!isAssembled || this.terms.refusal.errors.length > 0) return object;
    entry.value = assemble(struct, values) as Data;
    for (const key of rules?.extras ?? []) if (Object.hasOwn(object, key)) Reflect.set(entry.value, key, object[key]);
    return entry.value;
  }

  private field(struct: StructLayout, slot: Slot, given: unknown, place: Place): unknown {
    const { field, property, isTransformed } = slot;
    const { findings, options, refusal, isAdditive, retype } = this.terms;
    const rules = struct.Class && rulesOf(struct.Class);
    if (given === undefined) {
      if (field.makeDefault) return field.makeDefault();
      // What the app hides or strips, the sender cannot supply.
      if (field.optional || !findings.unsent.has(field) || rules?.hides(property, INWARD, options)) return ABSENT;
      if (isNullable(field.type)) return isAdditive ? ABSENT : null;
      refusal.addFault(stepsTo(place), new Fault('MISSING_FIELD', 'missing'));
      return ABSENT;
    }
    // A null is how a PATCH clears a field.
    if (given === null && field.optional) return null;
    const isText = isTransformed && retype && [given].flat().every((part) => typeof part === 'string');
    return this.of(field.type, isText ? retype(field.type, given) : given, place);
  }

  /** Gives each key of the sender that nothing declares the value that its class gives it, which is mostly none. */
  private dropStrays(struct: StructLayout, object: Data, place: Place): void {
    const { findings, forbidsStrays, refusal } = this.terms;
    const strays = findings.strays.get(struct);
    if (!strays) return;
    // `@Type` may have chosen a subclass, which declares more keys.
    const declared = struct.Class && rulesOf(Object.getPrototypeOf(object).constructor).declared;
    const keys = Object.keys(object).filter((key) => strays.has(key) && !declared?.has(key));
    const blank = keys.length > 0 ? blankOf(struct) : {};
    for (const key of keys) {
      if (Object.hasOwn(blank, key)) object[key] = blank[key];
      else delete object[key];
      if (!forbidsStrays || Object.hasOwn(blank, key)) continue;
      const constraints = { whitelistValidation: `property ${key} should not exist` };
      refusal.addErrors(stepsTo(place), [{ property: key, constraints, children: [] }]);
    }
  }
}
