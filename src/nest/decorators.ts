import { Body, type PipeTransform, type Type } from '@nestjs/common';
import { isDecorated } from '../layout/declaration.js';
import type { AnyType, Class } from '../layout/type.js';
import { array } from '../types/array.js';
import { type BodyParameter, bodyParametersOf, itemClassOf, returnTypeOf } from './internals.js';
import { refuseStockMappedType } from './mapped-types/stock.js';

const BODY_TYPE = 'nson:body';
const RESPONSE_TYPE = 'nson:response';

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
    const earlier = bodyParametersOf(target.constructor as Class, name).find(({ index }) => index === place);
    Body(...((earlier?.pipes ?? []) as PipeTransform[]), ...pipes)(target, name, place);
  };
}

/** Names the type of a handler's result, where the value cannot: plain rows, a page, a map, a union. */
export function NsonResponse(type: AnyType): MethodDecorator {
  return (target, method) => Reflect.defineMetadata(RESPONSE_TYPE, type, target, method);
}

/** What a route or a message handler takes and gives. */
export interface HandlerTypes {
  readonly bodyType: AnyType | undefined;
  readonly responseType: AnyType | undefined;
  readonly parameters: readonly BodyParameter[];
}

/** The type of a handler's whole body or payload: from `@NsonBody`, the parameter's class, or its `ParseArrayPipe`. */
export function bodyTypeOf(Host: Class, method: string): AnyType | undefined {
  const named: AnyType | undefined = Reflect.getMetadata(BODY_TYPE, Host.prototype, method);
  if (named) return named;
  for (const { key, declared, pipes } of bodyParametersOf(Host, method)) {
    for (const type of [declared, ...pipes.map(itemClassOf)]) refuseStockMappedType(type);
    if (key !== undefined) continue;
    if (isDecorated(declared)) return declared;
    const Item = pipes.map(itemClassOf).find(isDecorated);
    if (Item) return array(Item);
  }
  return undefined;
}

/** The type that `@NsonResponse` names. */
export function responseTypeOf(Host: Class, method: string): AnyType | undefined {
  const named: AnyType | undefined = Reflect.getMetadata(RESPONSE_TYPE, Host.prototype, method);
  if (!named) refuseStockMappedType(returnTypeOf(Host, method));
  return named;
}
