import type { ExecutionContext } from '@nestjs/common';
import { MetadataScanner, type ModulesContainer } from '@nestjs/core';
import { codec } from '../../codec.js';
import { NsonError } from '../../errors.js';
import { isDecorated } from '../../layout/declaration.js';
import { layoutOf } from '../../layout/resolve.js';
import type { AnyType, Class } from '../../layout/type.js';
import { classesIn } from '../contents.js';
import { bodyTypeOf, responseTypeOf } from '../decorators.js';
import { type BodyParameter, bodyParametersOf, boundPipesOf, isRoute, sendsResult } from '../internals.js';
import { excludedKeys, INWARD, OUTWARD } from '../transformer.js';

/** What the decorators of one HTTP route say. */
export interface Route {
  readonly Controller: Class;
  readonly method: string;
  readonly bodyType: AnyType | undefined;
  readonly responseType: AnyType | undefined;
  readonly parameters: readonly BodyParameter[];
  /** The pipes of the controller and the method. */
  readonly pipes: readonly unknown[];
  readonly sendsResult: boolean;
}

const known = new WeakMap<Class, Route[]>();

function routesOf(Controller: Class): Route[] {
  let routes = known.get(Controller);
  if (!routes) {
    routes = new MetadataScanner()
      .getAllMethodNames(Controller.prototype)
      .filter((method) => isRoute(Controller.prototype[method]))
      .map((method) => ({
        Controller,
        method,
        bodyType: bodyTypeOf(Controller, method),
        responseType: responseTypeOf(Controller, method),
        parameters: bodyParametersOf(Controller, method),
        pipes: boundPipesOf(Controller, method),
        sendsResult: sendsResult(Controller, method),
      }));
    known.set(Controller, routes);
  }
  return routes;
}

/** Every HTTP route of an app. */
export function routesIn(modules: ModulesContainer): Route[] {
  const controllers = [...modules.values()].flatMap((module) => [...module.controllers.values()]);
  return controllers.flatMap(({ metatype }) => (metatype?.prototype ? routesOf(metatype as Class) : []));
}

/** The route of a call, unless it came by another transport. */
export function routeOf(context: ExecutionContext): Route | undefined {
  if (context.getType() !== 'http') return undefined;
  const handler = context.getHandler();
  const routes = routesOf(context.getClass());
  return (
    routes.find(({ Controller, method }) => Controller.prototype[method] === handler) ??
    routes.find(({ method }) => method === handler.name)
  );
}

/** A body arrives whole, so a field that its class means to keep clients from setting would be set. */
function refuseInwardExclusions(type: AnyType): void {
  for (const { Class, name, fields } of classesIn(layoutOf(type))) {
    const outward = excludedKeys(Class, OUTWARD);
    const key = excludedKeys(Class, INWARD).find(
      (key) => !outward.includes(key) && fields.some(({ property }) => property === key),
    );
    if (key === undefined) continue;
    const remedy = `take OmitType(${name}, ['${key}']) from nson/nest/mapped-types as the body, or remove its @NsonField`;
    throw new Error(`${name}.${key} has @Exclude({ toClassOnly: true }), but a client could set it; ${remedy}`);
  }
}

/** Throws for a route that could only fail or do harm later. */
export function checkRoute({ Controller, method, bodyType, responseType, parameters }: Route): void {
  const taken = bodyType ? [bodyType] : parameters.map(({ declared }) => declared).filter(isDecorated);
  try {
    for (const type of responseType ? [...taken, responseType] : taken) codec(type);
    taken.forEach(refuseInwardExclusions);
    const wholes = parameters.filter(({ key, declared }) => key === undefined && isDecorated(declared));
    if (new Set(wholes.map(({ declared }) => declared)).size > 1) {
      throw new Error('it takes the whole body as two classes; keep one, or join them with IntersectionType');
    }
  } catch (cause) {
    throw new NsonError('INVALID_SCHEMA', `${Controller.name}.${method}: ${(cause as Error).message}`, { cause });
  }
}
