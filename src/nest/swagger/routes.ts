import { isDecorated } from '../../layout/declaration.js';
import type { AnyType, Class } from '../../layout/type.js';
import { array } from '../../types/array.js';
import { SWAGGER } from '../internals.js';
import { pluginData } from './annotations.js';
import type { Usable } from './usable.js';

/** A handler, and the types that NsonModule gives its body and its result. */
export interface DocumentedRoute {
  readonly Controller: Class;
  readonly name: string;
  readonly handler: object;
  /** The status of its success. */
  readonly status: number;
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
  /** Judges the types that Swagger's decorators name. */
  readonly usable: Usable;
}

/** The options of `@ApiBody` or `@ApiResponse`. */
interface Described {
  readonly in?: string;
  readonly type?: unknown;
  readonly isArray?: boolean;
  readonly schema?: unknown;
}

/** The type that such options name, if it has a layout. */
function typeIn(usable: Usable, { type, isArray }: Described = {}): AnyType | undefined {
  const named = typeof type === 'function' && !type.prototype ? type() : type;
  const Class = usable(Array.isArray(named) ? named[0] : named);
  if (!isDecorated(Class)) return undefined;
  return isArray || Array.isArray(named) ? array(Class) : Class;
}

type Handler = Pick<DocumentedRoute, 'Controller' | 'handler' | 'usable'>;

function responsesOf({ Controller, handler }: Handler): Record<string, Described> {
  return { ...Reflect.getMetadata(SWAGGER.response, Controller), ...Reflect.getMetadata(SWAGGER.response, handler) };
}

function bodyOf({ handler }: DocumentedRoute): Described | undefined {
  return Reflect.getMetadata(SWAGGER.parameters, handler)?.find((parameter: Described) => parameter.in === 'body');
}

/** Whether `@ApiBody` gives a schema. */
export function hasOwnBodySchema(route: DocumentedRoute): boolean {
  return bodyOf(route)?.schema !== undefined;
}

/** The type that `@ApiResponse` names for a status. */
export function documentedResponse(route: Handler, status: string): AnyType | undefined {
  return typeIn(route.usable, responsesOf(route)[status]);
}

/** Whether `@ApiResponse` gives a schema for a status. */
export function hasOwnResponseSchema(route: DocumentedRoute, status: string): boolean {
  return responsesOf(route)[status]?.schema !== undefined;
}

/** Those of the models that have a layout. */
export function modelTypes(models: readonly unknown[] | undefined, usable: Usable): AnyType[] {
  return models?.flatMap((type) => typeIn(usable, { type }) ?? []) ?? [];
}

/** Every type with a layout that Swagger may meet on this route. */
export function typesOf(route: DocumentedRoute): AnyType[] {
  const { Controller, name, handler, body, response, returned, usable } = route;
  const described = [bodyOf(route), pluginData(Controller)[name], ...Object.values(responsesOf(route))];
  const extra = [Controller, handler].flatMap((target) =>
    modelTypes(Reflect.getMetadata(SWAGGER.extraModels, target), usable),
  );
  const [taken, ...documented] = described.map((options) => typeIn(usable, options));
  const results = [response, returned, ...documented];
  const sent = (response ? [response] : results).map((type) => type && route.wrapped(type));
  return [body, taken, ...results, ...sent, ...extra].filter((type) => type !== undefined);
}
