// Where Nest's decorators keep their data, which it does not document. test/nest/internals.test.ts checks each fact.
import { ParseArrayPipe, RequestMethod, ValidationPipe } from '@nestjs/common';
import type { ApplicationConfig, ModulesContainer } from '@nestjs/core';
import type { ValidationError, ValidatorOptions } from 'class-validator';
import type { Class } from '../../layout/type.js';
import type { TransformOptions } from './transformer.js';

/** Nest's numbers for parameter decorators. `@Body`, `@Payload` and `@MessageBody` share one. */
const PARAMETERS = { response: 1, next: 2, body: 3, query: 4, params: 5 } as const;

/** The parts of a request that a layout can describe. A message has only a body. */
export type SourceName = 'body' | 'query' | 'params';

/** A parameter of a handler. */
export interface Parameter {
  readonly index: number;
  /** The name in `@Body('name')`, or `undefined` for the whole. */
  readonly key: string | undefined;
  /** Its class, as the compiler recorded it. */
  readonly declared: unknown;
  /** Its own pipes, as classes or instances. */
  readonly pipes: readonly unknown[];
}

type Recorded = Record<string, { index: number; data?: unknown; pipes?: unknown[] }>;

/** The decorated parameters of a handler, each under a key that starts with its decorator's number and a colon. */
export function recordedParameters(Host: Class, method: string | symbol): Recorded {
  return Reflect.getMetadata('__routeArguments__', Host, method) ?? {};
}

/** The classes of a method's parameters, if the compiler recorded them. */
export function parameterTypesOf(Host: Class, method: string | symbol): unknown[] | undefined {
  return Reflect.getMetadata('design:paramtypes', Host.prototype, method);
}

/** The parameters that have one kind of decorator. `Host` is a controller or a gateway. */
export function parametersOf(Host: Class, method: string | symbol, kind: keyof typeof PARAMETERS): Parameter[] {
  return Object.entries(recordedParameters(Host, method))
    .filter(([name]) => name.startsWith(`${PARAMETERS[kind]}:`))
    .map(([, { index, data, pipes = [] }]) => ({
      index,
      key: typeof data === 'string' && data !== '' ? data : undefined,
      declared: parameterTypesOf(Host, method)?.[index],
      pipes,
    }));
}

/** Whether a method is an HTTP route. */
export function isRoute(callback: object): boolean {
  return Reflect.hasMetadata('path', callback) && Reflect.hasMetadata('method', callback);
}

/** Whether a method takes the messages of a microservice. */
export function takesPatterns(callback: object): boolean {
  return Reflect.hasMetadata('microservices:pattern', callback);
}

/** Whether a method takes the messages of a gateway. */
export function takesFrames(callback: object): boolean {
  return Reflect.hasMetadata('websockets:message_mapping', callback);
}

export function isHandler(callback: object): boolean {
  return isRoute(callback) || takesPatterns(callback) || takesFrames(callback);
}

/** What Nest makes of a route's result. With `@Res`, `@Next`, `@Render` or `@Redirect`, it does not send it. */
export function resultUseOf(Host: Class, method: string): 'body' | 'events' | undefined {
  const has = (key: string): unknown => Reflect.getMetadata(key, Host.prototype[method]);
  if (has('__sse__')) return 'events';
  if (has('__renderTemplate__') || has('__redirect__')) return undefined;
  const takesOver = parametersOf(Host, method, 'response').length + parametersOf(Host, method, 'next').length > 0;
  return !takesOver || Reflect.getMetadata('__responsePassthrough__', Host, method) ? 'body' : undefined;
}

/** What `@UsePipes` or `@UseInterceptors` binds to a class and to its method, as classes or instances. */
export function boundTo(Host: Class, method: string, kind: 'pipes' | 'interceptors' | 'exceptionFilters'): unknown[] {
  return [Host, Host.prototype[method]].flatMap((target) => Reflect.getMetadata(`__${kind}__`, target) ?? []);
}

/** Every interceptor of a route, as a class or an instance. */
export function interceptorsOf(config: ApplicationConfig, Host: Class, method: string): unknown[] {
  const scoped = config.getGlobalRequestInterceptors().map(({ metatype }) => metatype);
  return [...config.getGlobalInterceptors(), ...scoped, ...boundTo(Host, method, 'interceptors')];
}

/** Whether a pipe or an interceptor, given as a class or an instance, is a `Stock` or extends it. */
export function isA(Stock: Class, bound: unknown): boolean {
  return bound === Stock || (typeof bound === 'function' ? bound.prototype : bound) instanceof Stock;
}

/** The protected members of a `ValidationPipe`. */
export interface Validating {
  readonly validatorOptions: ValidatorOptions;
  readonly transformOptions?: TransformOptions;
  readonly isDetailedOutputDisabled?: boolean;
  validate(object: unknown, options: ValidatorOptions): Promise<ValidationError[]> | ValidationError[];
  exceptionFactory(errors: ValidationError[]): unknown;
}

/** The `items` of a `ParseArrayPipe`. */
export function itemClassOf(pipe: unknown): unknown {
  return pipe instanceof ParseArrayPipe ? Reflect.get(pipe, 'options').items : undefined;
}

/** The last `ValidationPipe` among these pipes. A `ParseArrayPipe` has one for its items. */
export function validatingPipeIn(pipes: readonly unknown[]): Validating | undefined {
  const all = pipes.map((pipe) => (itemClassOf(pipe) ? Reflect.get(pipe as object, 'validationPipe') : pipe));
  return all.filter((pipe) => pipe instanceof ValidationPipe).at(-1) as Validating | undefined;
}

/** What `@SerializeOptions` says on a method, or else on its class. */
export function serializeOptionsOf(Host: object, callback: object): TransformOptions | undefined {
  const key = 'class_serializer:options';
  return Reflect.getMetadata(key, callback) ?? Reflect.getMetadata(key, Host);
}

/** A method's return type, as the compiler recorded it. */
export function returnTypeOf(Host: Class, method: string): unknown {
  return Reflect.getMetadata('design:returntype', Host.prototype, method);
}

/** The status of a route's success. */
export function successStatusOf(handler: object): number {
  const isPost = Reflect.getMetadata('method', handler) === RequestMethod.POST;
  return Reflect.getMetadata('__httpCode__', handler) ?? (isPost ? 201 : 200);
}

/** The `Content-Type` that `@Header` sets. */
export function contentTypeOf(handler: object): unknown {
  const headers: { name: string; value: unknown }[] = Reflect.getMetadata('__headers__', handler) ?? [];
  const value = headers.filter(({ name }) => name.toLowerCase() === 'content-type').at(-1)?.value;
  return typeof value === 'function' ? value() : value;
}

/** An app's modules. `app.get` is no way to ask whether it has ours, because a miss ends the process. */
export function modulesOf(app: object): ModulesContainer {
  return (app as { container: { getModules(): ModulesContainer } }).container.getModules();
}

/** Where the decorators and the compiler plugin of @nestjs/swagger keep their data. */
export const SWAGGER = {
  property: 'swagger/apiModelProperties',
  /** The names of a class's documented properties, each after a colon. */
  properties: 'swagger/apiModelPropertiesArray',
  hidden: 'swagger/apiModelPropertyHidden',
  schema: 'swagger/apiSchema',
  extension: 'swagger/apiExtension',
  extraModels: 'swagger/apiExtraModels',
  parameters: 'swagger/apiParameters',
  response: 'swagger/apiResponse',
  pluginFactory: '_OPENAPI_METADATA_FACTORY',
} as const;
