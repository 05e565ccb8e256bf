// The one file that knows what Nest does not document. test/nest/internals.test.ts checks each fact against Nest.
import {
  type ArgumentMetadata,
  Body,
  type CanActivate,
  type NestInterceptor,
  ParseArrayPipe,
  RequestMethod,
  UsePipes,
  ValidationPipe,
} from '@nestjs/common';
import { type ApplicationConfig, ContextIdFactory, type ModulesContainer } from '@nestjs/core';
import type { ValidationError, ValidatorOptions } from 'class-validator';
import type { Class } from '../layout/type.js';
import { unsupported } from './patch.js';
import type { TransformOptions } from './transformer.js';

const ARGUMENTS = '__routeArguments__';
/** `@Body`, `@Payload` and `@MessageBody` share one number. */
const BODY = '3';
const RESPONSE = '1';
const NEXT = '2';

interface Argument {
  readonly index: number;
  readonly data?: unknown;
  readonly pipes?: unknown[];
}

/** A `@Body`, `@Payload` or `@MessageBody` parameter. */
export interface BodyParameter {
  readonly index: number;
  /** The name in `@Body('name')`, or `undefined` for the whole body. */
  readonly key: string | undefined;
  /** Its class, as the compiler recorded it. */
  readonly declared: unknown;
  /** Its own pipes, as classes or instances. */
  readonly pipes: readonly unknown[];
}

function argumentsOf(Host: Class, method: string | symbol, kind: string): Argument[] {
  const all: Record<string, Argument> = Reflect.getMetadata(ARGUMENTS, Host, method) ?? {};
  return Object.keys(all)
    .filter((key) => key.startsWith(`${kind}:`))
    .map((key) => all[key]);
}

/** The parameters of a handler that take the body or a part of it. `Host` is a controller or a gateway. */
export function bodyParametersOf(Host: Class, method: string | symbol): BodyParameter[] {
  const declared: unknown[] = Reflect.getMetadata('design:paramtypes', Host.prototype, method) ?? [];
  return argumentsOf(Host, method, BODY).map(({ index, data, pipes = [] }) => ({
    index,
    key: typeof data === 'string' && data !== '' ? data : undefined,
    declared: declared[index],
    pipes,
  }));
}

/** Whether a controller's method is an HTTP route. */
export function isRoute(handler: object): boolean {
  return Reflect.hasMetadata('path', handler) && Reflect.hasMetadata('method', handler);
}

/** Whether Nest sends the route's result as the body, which `@Res`, `@Next`, `@Sse`, `@Render` and `@Redirect` prevent. */
export function sendsResult(Host: Class, method: string): boolean {
  const handler: object = Host.prototype[method];
  if (['__sse__', '__renderTemplate__', '__redirect__'].some((key) => Reflect.getMetadata(key, handler))) return false;
  const takesOver = [RESPONSE, NEXT].some((kind) => argumentsOf(Host, method, kind).length > 0);
  return !takesOver || Boolean(Reflect.getMetadata('__responsePassthrough__', Host, method));
}

function boundTo(Host: Class, method: string, key: string): unknown[] {
  return [Host, Host.prototype[method]].flatMap((target) => Reflect.getMetadata(key, target) ?? []);
}

/** The pipes of `@UsePipes` on a class and on its handler, as classes or instances. */
export function boundPipesOf(Host: Class, method: string): unknown[] {
  return boundTo(Host, method, '__pipes__');
}

/** Every interceptor of a route, as a class or an instance. */
export function interceptorsOf(config: ApplicationConfig, Host: Class, method: string): unknown[] {
  const scoped = config.getGlobalRequestInterceptors().map(({ metatype }) => metatype);
  return [...config.getGlobalInterceptors(), ...scoped, ...boundTo(Host, method, '__interceptors__')];
}

/** What Nest has made of an interceptor that a controller names by its class, unless it makes one for each request. */
export function instanceOf(modules: ModulesContainer, Controller: Class, Interceptor: unknown): object | undefined {
  const home = [...modules.values()].find(({ controllers }) => controllers.has(Controller));
  const wrapper = home?.injectables.get(Interceptor as Class);
  return wrapper?.isDependencyTreeStatic() && !wrapper.isTransient ? (wrapper.instance as object) : undefined;
}

/** The app's global pipes, with those that were made for this request. */
export function globalPipesOf(config: ApplicationConfig, request?: object): unknown[] {
  const scoped = config
    .getGlobalRequestPipes()
    .map(
      (pipe) =>
        (request && pipe.getInstanceByContextId(ContextIdFactory.getByRequest(request)).instance) ?? pipe.metatype,
    );
  return [...config.getGlobalPipes(), ...scoped];
}

/** Whether a pipe or an interceptor, given as a class or an instance, is a `Stock` or extends it. */
export function isA(Stock: Class, bound: unknown): boolean {
  return bound === Stock || (typeof bound === 'function' ? bound.prototype : bound) instanceof Stock;
}

/** Throws if this Nest records its decorators elsewhere, so that no body would be known to need decoding. */
export function checkMetadata(): void {
  class Probe {
    handle(): void {}
  }
  Body()(Probe.prototype, 'handle', 0);
  UsePipes(ValidationPipe)(Probe);
  if (bodyParametersOf(Probe, 'handle').length !== 1 || boundPipesOf(Probe, 'handle').length !== 1) {
    throw unsupported("it cannot read this Nest's decorators");
  }
}

/** The `items` of a `ParseArrayPipe`. */
export function itemClassOf(pipe: unknown): unknown {
  return pipe instanceof ParseArrayPipe
    ? (pipe as unknown as { options: { items?: unknown } }).options.items
    : undefined;
}

/** What `@SerializeOptions` says on a handler, or else on its class. */
export function serializeOptionsOf(Host: object, handler: object): TransformOptions | undefined {
  const key = 'class_serializer:options';
  return Reflect.getMetadata(key, handler) ?? Reflect.getMetadata(key, Host);
}

/** Puts a guard and one interceptor before the app's global ones, and one interceptor after them. */
export function surroundRoutes(
  config: ApplicationConfig,
  guard: CanActivate,
  first: NestInterceptor,
  last: NestInterceptor,
): void {
  config.getGlobalGuards().unshift(guard);
  config.getGlobalInterceptors().unshift(first);
  config.addGlobalInterceptor(last);
  if (config.getGlobalGuards()[0] !== guard || config.getGlobalInterceptors()[0] !== first) {
    throw unsupported("it cannot run before this Nest's global guards and interceptors");
  }
}

/** A `ValidationPipe` with its protected members. */
export interface OpenPipe {
  readonly validatorOptions: ValidatorOptions;
  readonly transformOptions?: TransformOptions;
  readonly expectedType?: Class;
  exceptionFactory(errors: ValidationError[]): unknown;
  /** The constructor calls it with the option `validatorPackage`. */
  loadValidator(given?: object): unknown;
  toValidate(metadata: ArgumentMetadata): boolean;
  validate(object: object, options: ValidatorOptions): Promise<ValidationError[]> | ValidationError[];
  transform(value: unknown, metadata: ArgumentMetadata): Promise<unknown>;
}

/** What every `ValidationPipe` inherits. */
export const pipePrototype = ValidationPipe.prototype as unknown as OpenPipe;

class StandIn {}

/**
 * Runs the stock `transform` on an empty stand-in, with `findErrors` in the place of the pipe's `validate`.
 * So the pipe prepares its options and throws its exception as always, and the real value is never copied.
 */
export async function judgeWith(
  pipe: OpenPipe,
  stockTransform: OpenPipe['transform'],
  findErrors: (options: ValidatorOptions) => Promise<ValidationError[]>,
): Promise<void> {
  const judge = {
    __proto__: pipe,
    expectedType: undefined,
    transformOptions: undefined,
    isTransformEnabled: true,
    toValidate: () => true,
    validate: (_: object, options: ValidatorOptions) => findErrors(options),
    exceptionFactory: (errors: ValidationError[]) => pipe.exceptionFactory(errors),
  };
  await stockTransform.call(judge, {}, { type: 'body', metatype: StandIn });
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

/** A method's return type, as the compiler recorded it. */
export function returnTypeOf(Host: Class, method: string): unknown {
  return Reflect.getMetadata('design:returntype', Host.prototype, method);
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
