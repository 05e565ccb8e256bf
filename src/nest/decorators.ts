import { Body, type PipeTransform, type Type } from '@nestjs/common';
import type { AnyType, Class } from '../layout/type.js';
import { parametersOf } from './host/metadata.js';

/** The keys under which the two decorators keep their types. */
export const BODY_TYPE = 'nson:body';
export const RESPONSE_TYPE = 'nson:response';

/**
 * `@Body()` for a type that the parameter cannot state, such as `array(Reading)`.
 * On a method it only names the type, for handlers that take parts with `@Body('name')`.
 */
export function NsonBody(
  type: AnyType,
  ...pipes: (PipeTransform | Type<PipeTransform>)[]
): ParameterDecorator & MethodDecorator {
  return (target: object, method: string | symbol | undefined, place: unknown): void => {
    const name = method as string | symbol;
    Reflect.defineMetadata(BODY_TYPE, type, target, name);
    if (typeof place !== 'number') return;
    const earlier = parametersOf(target.constructor as Class, name, 'body').find(({ index }) => index === place);
    Body(...((earlier?.pipes ?? []) as PipeTransform[]), ...pipes)(target, name, place);
  };
}

/** Names the type of a handler's result, where the value cannot: plain rows, a page, a map, a union. */
export function NsonResponse(type: AnyType): MethodDecorator {
  return (target, method) => Reflect.defineMetadata(RESPONSE_TYPE, type, target, method);
}
