import type { ValidatorOptions } from 'class-validator';
import { stepFor } from '../compile/map.js';
import { type Step, within } from '../errors/fault.js';
import { structOf } from '../layout/class-layout.js';
import { isDecorated } from '../layout/declaration.js';
import { readField } from '../layout/instances.js';
import type { ConvertLayout, EnumLayout, MapLayout, StructLayout } from '../layout/layout.js';
import { hasMoreInCompact } from '../layout/reachable.js';
import { layoutOf, type ResolvedLayout } from '../layout/resolve.js';
import type { Class } from '../layout/type.js';
import { holdsClass } from './holds-class.js';
import { MOST_REFUSALS } from './limit.js';
import type { Pending } from './pending.js';
import { type Metadata, type PropertyPlan, planFor } from './plan.js';
import { type Finding, newFinding, refuse, resume } from './report.js';
import { applyRules, argumentsFor, isSkipped, type Validation } from './rules.js';

/** `undefined` when all is well, so that a valid value allocates no list. */
type Findings = Finding[] | undefined;

function add(findings: Findings, finding: Finding | undefined): Findings {
  if (!finding) return findings;
  if (!findings) return [finding];
  findings.push(finding);
  return findings;
}

/** The layout of a type, if it is worth following. */
export function layoutToFollow(type: unknown): ResolvedLayout | undefined {
  const layout = layoutOf(type);
  return holdsClass(layout) ? layout : undefined;
}

/**
 * One pass over a value, which runs the validators of every instance in it once. class-validator's own `validate`
 * cannot do this: it looks a class up again for each instance, and descends on its own terms.
 * `nested` is the `@ValidateNested` in force, which also reaches instances that no layout leads to.
 */
export class Walk implements Validation {
  private readonly plans = new Map<Class, PropertyPlan[]>();
  refusals = 0;

  constructor(
    readonly options: ValidatorOptions,
    readonly pending: Pending | undefined,
  ) {}

  visit(layout: ResolvedLayout | undefined, value: unknown, nested?: Metadata): Findings {
    if (value === undefined || value === null || this.refusals >= MOST_REFUSALS) return undefined;
    switch (layout?.kind) {
      case 'struct':
        return layout.Class ? this.instance(value, layout) : this.members(layout, value);
      case 'option':
        return this.visit(layoutOf(layout.inner), value, nested);
      case 'array':
        return this.items(layoutOf(layout.item), value as unknown[], nested);
      case 'map':
        return this.entries(layout, value, nested);
      case 'enum':
        return this.variant(layout, value);
      case 'convert':
        return this.converted(layout, value, nested);
      default:
        return nested && this.unknown(value, nested);
    }
  }

  private converted(layout: ConvertLayout, value: object, nested?: Metadata): Findings {
    if (layout.struct) return this.instance(value, layout.struct, true);
    if (hasMoreInCompact(layout)) return this.visit(layoutOf(layout.compact), value, nested);
    const isInstance = nested && !layout.isSet && this.planOf(value.constructor as Class).length > 0;
    return isInstance ? this.instance(value) : this.visit(layoutOf(layout.inner), layout.to(value), nested);
  }

  private unknown(value: object, nested: Metadata): Findings {
    if (Array.isArray(value) || value instanceof Set) return this.items(undefined, value, nested);
    if (!(value instanceof Map)) return typeof value === 'object' ? this.instance(value) : undefined;
    return this.each(value.entries(), (findings, [key, item], index) =>
      add(findings, this.child(value, stepFor(key, index), undefined, item, nested)),
    );
  }

  private items(layout: ResolvedLayout | undefined, items: unknown[] | Set<unknown>, nested?: Metadata): Findings {
    return this.each(items.values(), (findings, item, index) =>
      add(findings, this.child(items, index, layout, item, nested)),
    );
  }

  private entries(layout: MapLayout, collection: object, nested?: Metadata): Findings {
    const keys = layoutToFollow(layout.key);
    const values = layoutToFollow(layout.value);
    return this.each(layout.entries(collection).values(), (earlier, [key, value], index) => {
      const step = stepFor(key, index);
      const findings = keys ? add(earlier, this.child(collection, step, keys, key)) : earlier;
      return add(findings, this.child(collection, step, values, value, nested));
    });
  }

  /** Checks the items of a collection. While too many answers are owed, the rest of it is postponed. */
  private each<Item>(
    rest: IterableIterator<Item>,
    check: (findings: Findings, item: Item, index: number) => Findings,
    earlier?: Finding[],
    from = 0,
  ): Findings {
    let findings = earlier;
    let index = from;
    for (const item of rest) {
      findings = check(findings, item, index++);
      if (this.refusals >= MOST_REFUSALS) break;
      if (!this.pending?.isFull) continue;
      const list = findings ?? [];
      this.pending.postpone(() => resume(list, () => this.each(rest, check, list, index)));
      return list;
    }
    return findings;
  }

  private members({ fields }: StructLayout, object: object): Findings {
    let findings: Findings;
    for (const field of fields) {
      const layout = field.property !== undefined && layoutToFollow(field.type);
      if (layout) findings = add(findings, this.child(object, field.step, layout, readField(field, object)));
    }
    return findings;
  }

  private variant(layout: EnumLayout, value: object): Findings {
    const { payload, step, unwrap } = layout.variants[layout.select(value)];
    const inner = payload && layoutToFollow(payload);
    if (!inner) return undefined;
    if (step === undefined) return this.visit(inner, unwrap(value));
    return add(undefined, this.child(value, step, inner, unwrap(value)));
  }

  private child(
    owner: object,
    step: Step,
    layout: ResolvedLayout | undefined,
    value: unknown,
    nested?: Metadata,
  ): Finding | undefined {
    try {
      return isSkipped(value, this.options) ? undefined : this.descend(owner, step, step, layout, value, nested);
    } catch (thrown) {
      throw within(thrown, step);
    }
  }

  /** Adds what lies below a value to the finding for the value itself. */
  private descend(
    owner: object,
    name: Step,
    step: Step,
    layout: ResolvedLayout | undefined,
    value: unknown,
    nested: Metadata | undefined,
    earlier?: Finding,
  ): Finding | undefined {
    const refused = nested && value !== undefined && Object(value) !== value && this.refusals++ < MOST_REFUSALS;
    const children = refused ? undefined : this.visit(layout, value, nested);
    if (!refused && !children) return earlier;
    const finding = earlier ?? newFinding(owner, String(name), step, value, this.options);
    if (refused) refuse(finding, nested.type, nested, argumentsFor(owner, value, nested));
    finding.children = children;
    return finding;
  }

  private planOf(Class: Class | undefined, struct?: StructLayout): PropertyPlan[] {
    if (typeof Class !== 'function') return [];
    let plan = this.plans.get(Class);
    if (!plan) {
      plan = planFor(Class, (isDecorated(Class) && structOf(Class)) || struct, this.options);
      this.plans.set(Class, plan);
    }
    return plan;
  }

  /** A transparent class adds no step to a path. */
  private instance(object: object, struct?: StructLayout, transparent = false): Findings {
    // A class's `create` may give an instance of a subclass, or an object of no class.
    const Declared = struct?.Class;
    const Class = Declared && !(object instanceof Declared) ? Declared : Object.getPrototypeOf(object)?.constructor;
    let findings: Findings;
    for (const plan of this.planOf(Class, struct)) {
      const step = transparent ? undefined : plan.name;
      try {
        findings = add(findings, this.property(plan, object, step));
      } catch (thrown) {
        throw within(thrown, step);
      }
    }
    return findings;
  }

  private property(plan: PropertyPlan, object: object, step: string | undefined): Finding | undefined {
    const { name, field, layout, nested, required } = plan;
    const value = field ? readField(field, object) : (object as Record<string, unknown>)[name];
    for (const applies of plan.conditions) if (!applies(object, value)) return undefined;
    let finding = required.length > 0 ? applyRules(this, required, object, value, step) : undefined;
    if (isSkipped(value, this.options)) return finding;
    finding = applyRules(this, plan.rules, object, value, step, finding);
    if (!(layout || nested) || (finding?.error.constraints && this.options.stopAtFirstError)) return finding;
    return this.descend(object, name, step, layout, value, nested, finding);
  }
}
