// ClassSerializerInterceptor makes plain data, as it does without us. This file keeps what the encoder needs afterwards.
import { ClassSerializerInterceptor, type ExecutionContext, StreamableFile } from '@nestjs/common';
import { kindOf } from '../api/dynamic/container.js';
import { memoized } from '../layout/define.js';
import { readField } from '../layout/instances.js';
import { setOwn } from '../layout/properties.js';
import { classesIn } from '../layout/reachable.js';
import { layoutOf } from '../layout/resolve.js';
import type { AnyType, Class } from '../layout/type.js';
import { decoratedClassOf, holds, isPlain, structOf } from './contents.js';
import { Copies } from './copies.js';
import { isDecimalObject } from './decimals.js';
import { shownKeys } from './field-rules.js';
import { patch } from './patch.js';
import { standsInFor, typeOfRow } from './rows.js';
import {
  type Executor,
  executorFor,
  exposedName,
  hasRules,
  INWARD,
  loadTransformer,
  OUTWARD,
  STEER,
  type Step,
  type TransformOptions,
  transformPart,
} from './transformer.js';
import { visible } from './visible.js';

/** A transport's word that it encodes the result of one call, and what `ClassSerializerInterceptor` did with it. */
export interface Claim {
  /** The type that `@NsonResponse` names. */
  readonly type?: AnyType;
  /** The types that a serializer may meet instead, where interceptors wrap the result: the outermost first. */
  readonly wrappers?: readonly AnyType[];
  /** The result is to hold the same data as the app's own JSON, and nothing else. */
  readonly isAdditive?: boolean;
  /** The result goes out as Nest's own JSON after all. */
  plain?: boolean;
  /** Whether a serializer is to see the result. One is not when a cache outside it answers. */
  hasSerializer?: boolean;
  /** The options of the first serializer that met a decorated value. */
  filteredWith?: TransformOptions;
  copies?: Copies;
}

type Claimant = (context: ExecutionContext) => Claim | undefined;

const claimants = new Set<Claimant>();

/** Whether a result is a file or a stream, which Nest sends by itself. */
export function isStream(result: unknown): boolean {
  if (typeof result !== 'object' || result === null) return false;
  return result instanceof StreamableFile || Symbol.asyncIterator in result;
}

/** Whether the options change nothing in a class that has no decorator of class-transformer. */
function areNeutral({ strategy, excludePrefixes, excludeExtraneousValues, targetMaps }: TransformOptions): boolean {
  return !(strategy || excludePrefixes || excludeExtraneousValues || targetMaps);
}

/** Whether a type holds a class with any of class-transformer's decorators. */
const hasRulesIn = memoized((type) => classesIn(layoutOf(type)).some(({ Class }) => hasRules(Class)));

/** Follows the serializers of one call. */
class Follower {
  private readonly copies: Copies;
  /** The objects around the present one. A property without a layout may lead back to one. */
  private readonly open = new Set<object>();
  private neutral: { readonly options: TransformOptions; readonly answer: boolean } | undefined;

  constructor(private readonly claim: Claim) {
    claim.copies ??= new Copies();
    this.copies = claim.copies;
  }

  readonly steer = (step: Step): unknown => {
    const { claim } = this;
    const { value, executor } = step;
    const Own = decoratedClassOf(value);
    if (Own) claim.filteredWith ??= executor.options;
    if (claim.plain) return !claim.isAdditive && ArrayBuffer.isView(value) ? value : step.stock();
    if (!Own && (ArrayBuffer.isView(value) || kindOf(value))) return value;
    if (!Own && claim.type && !claim.isAdditive && isDecimalObject(value)) return value;
    if (value instanceof Date) return step.stock();
    if (Array.isArray(value) || value instanceof Set) return this.asNamedType(step, step.stock() as object);
    if (executor.transformationType === INWARD) {
      const isOpaque = !isPlain(value) && !step.Target && !hasRules(value.constructor as Class);
      return isOpaque || value instanceof Map ? value : step.stock();
    }
    if (this.open.has(value)) return undefined;
    this.copies.first ??= this;
    if (this.copies.first === this && !step.Target && isPlain(value)) this.copies.rows.add(value);
    this.open.add(value);
    const copy = value instanceof Map ? this.map(step, value) : this.object(step, Own);
    this.open.delete(value);
    this.copies.note(copy, value, Own);
    return this.asNamedType(step, copy, Own);
  };

  /** class-transformer would ignore the decorators of the values. An object cannot stand for keys that are objects. */
  private map(step: Step, map: Map<unknown, unknown>): object {
    const entries = [...map].map(([key, part]) => [key, transformPart(step, part, step.Target)] as const);
    return entries.some(([key]) => typeof key === 'object') ? new Map(entries) : Object.fromEntries(entries);
  }

  private object(step: Step, Own: Class | undefined): object {
    const value = step.value as Record<string, unknown>;
    const { options } = step.executor;
    if (!Own && options.strategy && !this.claim.isAdditive && this.copies.classOf(value)) {
      // An earlier serializer has applied the strategy, which would now leave nothing.
      const lenient = executorFor(OUTWARD, { ...options, strategy: undefined }) as Executor;
      this.open.delete(value);
      return lenient.transform(undefined, value, undefined, undefined, false, 1) as object;
    }
    if (!Own) return step.stock() as object;
    if (this.neutral?.options !== options) this.neutral = { options, answer: areNeutral(options) };
    const isSimple = this.neutral.answer && (step.Target ?? Own) === Own && !hasRules(Own);
    const copy = (isSimple ? { ...value } : step.stock()) as Record<string, unknown>;
    for (const key in isSimple ? copy : undefined) {
      const part = typeof copy[key] === 'function' ? (value[key] as () => unknown)() : copy[key];
      if (typeof part === 'object' || part !== copy[key]) copy[key] = transformPart(step, part);
    }
    if (!this.claim.isAdditive) this.addUnlisted(step, Own, copy);
    return copy;
  }

  /** Accessors and `#private` fields travel by the layout, though class-transformer does not list them. */
  private addUnlisted(step: Step, Own: Class, copy: Record<string, unknown>): void {
    const { value, executor, Target } = step;
    const { options } = executor;
    // `@Type` may name a class that hides more than the value's own.
    const owners = typeof Target === 'function' && Target !== Own ? [Own, Target as Class] : [Own];
    for (const field of structOf(Own).fields) {
      const property = field.property as string;
      if (typeof property === 'string' && Object.hasOwn(copy, property)) continue;
      const key = typeof property === 'string' ? exposedName(Own, property) : property;
      const part = Object.hasOwn(copy, key) ? undefined : readField(field, value);
      if (part === undefined || owners.some((Owner) => shownKeys(Owner, [String(property)], options).length === 0))
        continue;
      setOwn(copy, key, transformPart(step, executor.applyCustomTransformations(part, Own, property, value, OUTWARD)));
    }
  }

  /** Plain rows obey the class that `@NsonResponse` names from here on, so that a cache outside holds what may be sent. */
  private asNamedType({ executor, isOutermost, value }: Step, copy: object, Own?: Class): object {
    const { type: named, wrappers = [], isAdditive } = this.claim;
    if (!named || !isOutermost || isAdditive || executor.transformationType === INWARD) return copy;
    // A type may describe a wrapper that an interceptor has yet to add.
    const type = [...wrappers, named].map((type) => typeOfRow(type, copy)).find(Boolean);
    if (!type || !hasRulesIn(type)) return copy;
    if (Own && !standsInFor(type, value)) return this.withRowsShown(executor, type, Own, copy);
    const data = this.shownAsData(executor, type, copy);
    // A row keeps the columns that its class does not declare, for the interceptors outside.
    return isPlain(copy) && !(data instanceof Map) ? { ...copy, ...data } : data;
  }

  /** An instance may hold rows, as its relations. */
  private withRowsShown(executor: Executor, type: AnyType, Own: Class, copy: object): object {
    const { rows, originals } = this.copies;
    const layout = layoutOf(type);
    for (const field of rows.size > 0 && layout.kind === 'struct' ? layout.fields : []) {
      const key = exposedName(Own, String(field.property));
      const part: unknown = Reflect.get(copy, key);
      if (!hasRulesIn(field.type) || !holds(part, (object) => rows.has(originals.get(object)))) continue;
      setOwn(copy as Record<string, unknown>, key, this.shownAsData(executor, field.type, part));
    }
    return copy;
  }

  private shownAsData({ options }: Executor, type: AnyType, copy: unknown): object {
    this.claim.filteredWith ??= options;
    const shown = visible(type, copy, { options, copies: this.copies });
    const plain = executorFor(OUTWARD, { ignoreDecorators: true, [STEER]: this.steer } as TransformOptions) as Executor;
    // `ignoreDecorators` does not stop a `@Transform`, and each has run.
    plain.applyCustomTransformations = (value) => value;
    return plain.transform(undefined, shown, undefined, undefined, false, 1) as object;
  }
}

/** Follows `ClassSerializerInterceptor` in each call that `claimant` claims, wherever the interceptor is bound. Idempotent. */
export function protectResults(claimant: Claimant): Promise<void> {
  claimants.add(claimant);
  patch(
    ClassSerializerInterceptor.prototype,
    'ClassSerializerInterceptor',
    'getContextOptions',
    (stock) =>
      function (context: ExecutionContext) {
        const options: TransformOptions | undefined = stock.call(this, context);
        const claim = [...claimants].map((claimant) => claimant(context)).find(Boolean);
        if (!claim) return options;
        claim.hasSerializer = true;
        return { ...options, [STEER]: new Follower(claim).steer };
      },
  );
  return loadTransformer();
}
