// `ClassSerializerInterceptor` decides what may be sent, as it does without us. While it runs, this file keeps whole what
// class-transformer would damage, and leaves out the properties that no decorator declares.
import { ClassSerializerInterceptor, type ExecutionContext, type NestInterceptor } from '@nestjs/common';
import { Observable, tap } from 'rxjs';
import { kindOf } from '../../api/dynamic/container.js';
import { decoratedClassOf } from '../../api/own-type.js';
import { structOf } from '../../layout/class-layout.js';
import { readField } from '../../layout/instances.js';
import { setOwn } from '../../layout/properties.js';
import type { Class } from '../../layout/type.js';
import { isPlain } from '../contents.js';
import type { Handler } from '../handler.js';
import { rulesOf } from '../host/class-rules.js';
import {
  executorFor,
  type Guide,
  guideAll,
  guidedBy,
  guides,
  INWARD,
  OUTWARD,
  type Step,
  type TransformOptions,
  transformPart,
} from '../host/transformer.js';
import type { CallAudience } from './audience.js';
import { sourceOf } from './conceal.js';
import { classOf, noteCopy } from './copies.js';
import { isDecimalObject } from './decimals.js';
import { isStream, mapChunks } from './streams.js';

/** The protected members of `ClassSerializerInterceptor`. */
interface Serializer extends NestInterceptor {
  readonly defaultOptions?: TransformOptions;
  getContextOptions(context: ExecutionContext): TransformOptions | undefined;
}

export function isSerializer(interceptor: unknown): interceptor is Serializer {
  return interceptor instanceof ClassSerializerInterceptor;
}

/** A subclass that overrides one of these may choose other options there. */
const STEPS = ['intercept', 'serialize', 'transformToPlain'] as const;

/**
 * The options with which the innermost serializer will run, or would if a cache did not answer first. Where only running
 * it would tell, no group is active.
 */
function expectedOptions(
  serializer: Serializer | undefined,
  handler: Handler,
  context: ExecutionContext,
): TransformOptions {
  const declared = handler.serializeOptions;
  if (!serializer) return declared;
  const isKnown = STEPS.every((step) => Reflect.get(serializer, step) === ClassSerializerInterceptor.prototype[step]);
  const chosen = isKnown ? serializer.getContextOptions(context) : { ...declared, groups: undefined };
  return { ...serializer.defaultOptions, ...chosen };
}

/** Call this once the guards have passed, since a serializer may choose its groups by the user. */
export function audienceOf(
  { handler, interceptors }: { readonly handler: Handler; readonly interceptors: readonly unknown[] },
  context: ExecutionContext,
  { isAdditive, isStock, isEvent }: Pick<CallAudience, 'isAdditive' | 'isStock' | 'isEvent'>,
): CallAudience {
  const serializer = interceptors.filter(isSerializer).at(-1);
  const options = isStock ? handler.serializeOptions : expectedOptions(serializer, handler, context);
  const isIntercepted = interceptors.at(-1) !== serializer;
  const hasSerializer = serializer !== undefined;
  const serialized = (instance: object): unknown =>
    guidedBy(new Follower(audience, false), () => executorFor(OUTWARD, options)?.transform(undefined, instance));
  const audience: CallAudience = {
    isAdditive,
    isStock,
    isEvent,
    options,
    type: handler.responseType,
    hasSerializer,
    isIntercepted,
  };
  // With the option `type`, the serializer applies the rules to a hit too.
  if (hasSerializer && isIntercepted && !options.type) audience.serialized = serialized;
  return audience;
}

function copyOf(step: Step, Own: Class | undefined): unknown {
  const isAsOwn = Own && step.executor.transformationType === OUTWARD && (step.Target ?? Own) === Own;
  return (isAsOwn && rulesOf(Own).copied(step)) || step.stock();
}

class Follower implements Guide {
  /** The objects around the present one. A property without a layout may lead back to one. */
  readonly #open = new Set<object>();
  #hasRun = false;
  #isWithinInstance = false;

  constructor(
    private readonly audience: CallAudience,
    private readonly isInnermost: boolean,
  ) {}

  transform(step: Step): unknown {
    const { value, executor } = step;
    const Own = decoratedClassOf(value);
    if (!this.#hasRun && this.isInnermost) this.audience.options = executor.options;
    this.#hasRun = true;
    if (value instanceof Date || Array.isArray(value) || value instanceof Set) return step.stock();
    if (this.audience.isStock) return this.#asStock(step, Own);
    if (!Own && (ArrayBuffer.isView(value) || kindOf(value))) return value;
    if (!Own && this.audience.type && !this.audience.isAdditive && isDecimalObject(value)) return value;
    if (executor.transformationType === INWARD) {
      const isOpaque = !isPlain(value) && !step.Target && !rulesOf(value.constructor as Class).isRuled;
      return isOpaque || value instanceof Map ? value : step.stock();
    }
    if (this.#open.has(value)) return undefined;
    this.#open.add(value);
    const copy = value instanceof Map ? this.#map(step, value) : Own ? this.#instance(step, Own) : step.stock();
    this.#open.delete(value);
    return noteCopy(copy, value);
  }

  /** The class of an outermost instance is still wanted, to tell whether the result could be NSON. */
  #asStock(step: Step, Own: Class | undefined): unknown {
    if (this.#isWithinInstance || !classOf(step.value)) return copyOf(step, Own);
    this.#isWithinInstance = true;
    const copy = noteCopy(copyOf(step, Own), step.value);
    this.#isWithinInstance = false;
    return copy;
  }

  /** class-transformer would ignore the decorators of the values. An object cannot stand for keys that are objects. */
  #map(step: Step, map: Map<unknown, unknown>): object {
    const entries = [...map].map(([key, part]) => [key, transformPart(step, part, step.Target)] as const);
    return entries.some(([key]) => typeof key === 'object') ? new Map(entries) : Object.fromEntries(entries);
  }

  #instance(step: Step, Own: Class): unknown {
    const copy = copyOf(step, Own) as Record<string, unknown>;
    if (this.audience.isAdditive || !isPlain(copy)) return copy;
    const { value, executor, Target } = step;
    const rules = rulesOf(Own);
    // A concealed copy lists only what its class or the result's type declares.
    if (!this.audience.type || !sourceOf(value)) for (const key in copy) if (!rules.sentKeys.has(key)) delete copy[key];
    // `@Type` may name a class that hides more than the value's own.
    const judges = typeof Target === 'function' ? [rules, rulesOf(Target as Class)] : [rules];
    // Accessors and `#private` fields travel by the layout, though class-transformer does not list them.
    for (const field of structOf(Own).fields) {
      const property = String(field.property);
      if (Object.hasOwn(value, property) || Object.hasOwn(copy, rules.keyOf(property))) continue;
      const part = readField(field, value);
      if (part === undefined || judges.some((judge) => judge.hides(property, OUTWARD, executor.options))) continue;
      const transformed = executor.applyCustomTransformations(part, Own, property, value, OUTWARD);
      setOwn(copy, rules.keyOf(property), transformPart(step, transformed));
    }
    return copy;
  }
}

/** The serializer gets a chunk of a stream later, outside any call of ours. Several streams may share one chunk. */
function followed(chunk: unknown, audience: CallAudience): unknown {
  const follower = new Follower(audience, false);
  for (const part of [chunk].flat().filter((part) => Object(part) === part) as object[]) {
    const earlier = guides.get(part);
    function transform(step: Step): unknown {
      guides.set(part, earlier);
      return guidedBy(follower, () => follower.transform(step));
    }
    guides.set(part, { transform });
  }
  return chunk;
}

/** The serializer as it is, with class-transformer guided from the moment that it gets a result until it hands that on. */
export function following(
  serializer: Serializer,
  isInnermost: boolean,
  audienceIn: (context: ExecutionContext) => CallAudience | undefined,
): NestInterceptor {
  return {
    async intercept(context, next) {
      const audience = audienceIn(context);
      if (!audience) return serializer.intercept(context, next);
      const guided = (source: Observable<unknown>): Observable<unknown> =>
        new Observable((subscriber) =>
          source.subscribe({
            next(result) {
              guideAll(new Follower(audience, isInnermost));
              try {
                subscriber.next(
                  isStream(result) && !audience.isAdditive
                    ? mapChunks(result, (chunk) => followed(chunk, audience))
                    : result,
                );
              } finally {
                guideAll(undefined);
              }
            },
            error: (error) => subscriber.error(error),
            complete: () => subscriber.complete(),
          }),
        );
      const results = await serializer.intercept(context, { handle: () => guided(next.handle()) });
      const stop = (): void => guideAll(undefined);
      return results.pipe(tap({ next: stop, error: stop }));
    },
  };
}
