import { isDecorated } from '../../layout/declaration.js';
import type { AnyType, Class } from '../../layout/type.js';
import { array } from '../../types/array.js';
import { SWAGGER } from '../host/metadata.js';
import { pluginData } from './annotations.js';
import type { Usable } from './usable.js';

interface Handler {
  readonly Controller: Class;
  readonly handler: object;
  /** Judges the types that Swagger's decorators name. */
  readonly usable: Usable;
}

/** A handler, and the types that NsonModule gives its body and its result. */
export interface DocumentedRoute extends Handler {
  readonly method: string;
  readonly body?: AnyType;
  /** What `@NsonResponse` names. */
  readonly response?: AnyType;
  /** The method's return type. */
  readonly returned?: AnyType;
  readonly sendsResult: boolean;
  /** Whether a result of the documented type is known to go out as NSON. */
  readonly givesNson: boolean;
  /** The type that is sent for a result of this one. */
  wrapped(type: AnyType): AnyType | undefined;
}

/** The options of `@ApiBody` or `@ApiResponse`. */
type Described = { type?: unknown; isArray?: boolean; schema?: unknown };

/** The type that such options name, if it has a layout. */
export function typeIn(usable: Usable, { type, isArray }: Described = {}): AnyType | undefined {
  const named = typeof type === 'function' && !type.prototype ? type() : type;
  const Class = usable(Array.isArray(named) ? named[0] : named);
  if (!isDecorated(Class)) return undefined;
  return isArray || Array.isArray(named) ? array(Class) : Class;
}

/** The options of `@ApiResponse`, by status. */
export function apiResponses({ Controller, handler }: Handler): Record<string, Described | undefined> {
  return { ...Reflect.getMetadata(SWAGGER.response, Controller), ...Reflect.getMetadata(SWAGGER.response, handler) };
}

/** The options of `@ApiBody`. */
export function apiBody({ handler }: Handler): Described | undefined {
  return Reflect.getMetadata(SWAGGER.parameters, handler)?.find((parameter: { in: string }) => parameter.in === 'body');
}

/** The type that `@ApiResponse` names for a status. */
export function documentedResponse(route: Handler, status: string): AnyType | undefined {
  return typeIn(route.usable, apiResponses(route)[status]);
}

/** Every type with a layout that Swagger may meet on this route. */
export function typesOf(route: DocumentedRoute): (AnyType | undefined)[] {
  const { Controller, method, handler, body, response, returned, usable } = route;
  const described = [apiBody(route), pluginData(Controller)[method], ...Object.values(apiResponses(route))];
  const models = [Controller, handler].flatMap((target) => Reflect.getMetadata(SWAGGER.extraModels, target) ?? []);
  const [taken, ...documented] = described.map((options) => typeIn(usable, options));
  const results = [response, returned, ...documented];
  const sent = (response ? [response] : results).map((type) => type && route.wrapped(type));
  return [body, taken, ...results, ...sent, ...models.map((type) => typeIn(usable, { type }))];
}
