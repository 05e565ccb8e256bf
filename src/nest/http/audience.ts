// A cache outside a serializer answers without it. This asks the serializer whom it would have served.
import { ClassSerializerInterceptor, type ExecutionContext } from '@nestjs/common';
import type { ModulesContainer } from '@nestjs/core';
import { instanceOf, serializeOptionsOf } from '../internals.js';
import type { TransformOptions } from '../transformer.js';

/** The options that choose among the fields of a class. */
export type Audience = Pick<TransformOptions, 'groups' | 'version' | 'ignoreDecorators'>;

/** The protected members of `ClassSerializerInterceptor`. */
interface Serializer {
  readonly defaultOptions?: TransformOptions;
  getContextOptions(context: ExecutionContext): TransformOptions | undefined;
}

/** A subclass that overrides one of these may choose other options there. */
const STEPS = ['intercept', 'serialize', 'transformToPlain'] as const;

function optionsOf(bound: unknown, context: ExecutionContext, modules: ModulesContainer): TransformOptions | undefined {
  if (bound === ClassSerializerInterceptor) return serializeOptionsOf(context.getClass(), context.getHandler()) ?? {};
  const own = typeof bound === 'function' ? instanceOf(modules, context.getClass(), bound) : (bound as object);
  if (!own || STEPS.some((step) => Reflect.get(own, step) !== ClassSerializerInterceptor.prototype[step])) return;
  const serializer = own as Serializer;
  return { ...serializer.defaultOptions, ...serializer.getContextOptions(context) };
}

/** The audience of a serializer, given as a class or an instance, in one call. `undefined` where only running it would tell. */
export function audienceOf(bound: unknown, context: ExecutionContext, modules: ModulesContainer): Audience | undefined {
  const options = optionsOf(bound, context, modules);
  return options && { groups: options.groups, version: options.version, ignoreDecorators: options.ignoreDecorators };
}
