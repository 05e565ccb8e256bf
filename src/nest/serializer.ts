import { type ExecutionContext, StreamableFile } from '@nestjs/common';
import { isDecorated } from '../layout/declaration.js';
import type { AnyType } from '../layout/type.js';
import { decoratedClassOf, holds } from './contents.js';
import { serializerPrototype } from './internals.js';
import { type Direction, executorFor, INWARD, loadTransformer, OUTWARD, type TransformOptions } from './transformer.js';
import { visible } from './visible.js';

/** A transport's word that it encodes the result of one call, and what `ClassSerializerInterceptor` did with it. */
export interface Claim {
  /** The type that `@NsonResponse` names. */
  readonly type?: AnyType;
  /** Bytes travel as bytes even in a result without a decorated class. */
  readonly keepsBytes?: boolean;
  /** The result is to become plain data after all, as it does without us. */
  plain?: boolean;
  /** Set when a serializer has met a decorated value, and hidden what it must: its options. */
  filteredWith?: TransformOptions;
  /** The copies that serializers have made, at every depth. An interceptor may have put other objects among them since. */
  copies?: Set<unknown>;
}

type Claimant = (context: ExecutionContext) => Claim | undefined;

const CLAIM = Symbol('nson.claim');
type ClaimedOptions = TransformOptions & { readonly [CLAIM]?: Claim };

const claimants = new Set<Claimant>();

/** Whether a result is a file or a stream, which Nest sends by itself. */
export function isStream(result: unknown): boolean {
  if (typeof result !== 'object' || result === null) return false;
  return result instanceof StreamableFile || Symbol.asyncIterator in result;
}

function show(type: AnyType, value: unknown, options: TransformOptions, claim: Claim): unknown {
  claim.filteredWith ??= options;
  claim.copies ??= new Set();
  return visible(type, value, options, claim.copies);
}

/** class-transformer's own walk, which steps over typed arrays and leaves decorated instances to `onDecorated`. */
function transformAround(
  direction: Direction,
  value: unknown,
  options: TransformOptions,
  onDecorated?: (type: AnyType, instance: unknown) => unknown,
): unknown {
  const executor = executorFor(direction, options);
  if (!executor) throw new Error('class-transformer has not loaded yet; await protectResults() at start-up');
  const stock = executor.transform;
  executor.transform = (source, part, Target, ...rest) => {
    if (ArrayBuffer.isView(part)) return part;
    const Own = decoratedClassOf(part);
    const isRetyped = typeof Target === 'function' && !(part instanceof Target);
    if (!Own || !onDecorated || (isRetyped && !isDecorated(Target))) {
      return stock.call(executor, source, part, Target, ...rest);
    }
    return onDecorated(isRetyped ? (Target as AnyType) : Own, part);
  };
  return executor.transform(undefined, value, direction === INWARD ? options.type : undefined);
}

function wrapSerializer(): void {
  const { getContextOptions, serialize, transformToPlain } = serializerPrototype;

  serializerPrototype.getContextOptions = function (context) {
    const options = getContextOptions.call(this, context);
    for (const claimant of claimants) {
      const claim = claimant(context);
      if (claim) return { ...options, [CLAIM]: claim };
    }
    return options;
  };

  serializerPrototype.serialize = function (result, options: ClaimedOptions) {
    const claim = options?.[CLAIM];
    const isOverridden = this.transformToPlain !== serializerPrototype.transformToPlain;
    if (!claim?.type || claim.plain || options.type || isOverridden || isStream(result)) {
      return serialize.call(this, result, options);
    }
    return show(claim.type, result, options, claim);
  };

  serializerPrototype.transformToPlain = function (value, options: ClaimedOptions) {
    const claim = options?.[CLAIM];
    if (!claim) return transformToPlain.call(this, value, options);
    const { type } = options;
    const Own = decoratedClassOf(value);
    if (Own && type === undefined && !claim.plain) return show(Own, value, options, claim);
    const isOurs = (part: object): unknown => decoratedClassOf(part) || (claim.keepsBytes && ArrayBuffer.isView(part));
    const isRetyped = type !== undefined && !(value instanceof type);
    if (!isDecorated(type) && !holds(value, isOurs)) return transformToPlain.call(this, value, options);
    claim.filteredWith ??= options;
    if (isRetyped && isDecorated(type) && !claim.plain) return show(type, value, options, claim);
    const instance = isRetyped ? transformAround(INWARD, value, options) : value;
    const keep = claim.plain ? undefined : (Part: AnyType, part: unknown) => show(Part, part, options, claim);
    return transformAround(OUTWARD, instance, options, keep);
  };
}

/**
 * In each call that `claimant` claims, `ClassSerializerInterceptor` gives for a decorated instance a copy of the same
 * class without its hidden fields, wherever the interceptor is bound. Other calls go on as before. Idempotent.
 */
export function protectResults(claimant: Claimant): Promise<void> {
  if (claimants.size === 0) wrapSerializer();
  claimants.add(claimant);
  return loadTransformer();
}
