import type { ExecutionContext } from '@nestjs/common';
import { MetadataScanner, type ModulesContainer } from '@nestjs/core';
import type { Class } from '../../layout/type.js';
import { checkTypes } from '../check-handler.js';
import { bodyTypeOf, type HandlerTypes, responseTypeOf } from '../decorators.js';
import { bodyParametersOf, boundPipesOf, isRoute, sendsResult } from '../internals.js';

/** What the decorators of one HTTP route say. */
export interface Route extends HandlerTypes {
  readonly Controller: Class;
  readonly method: string;
  /** The pipes of the controller and the method. */
  readonly pipes: readonly unknown[];
  readonly sendsResult: boolean;
  /** What is wrong with its types. */
  readonly mistake?: Error;
}

const known = new WeakMap<Class, Route[]>();

function typesOf(Controller: Class, method: string): HandlerTypes & Pick<Route, 'mistake'> {
  const parameters = bodyParametersOf(Controller, method);
  let types: HandlerTypes = { bodyType: undefined, responseType: undefined, parameters };
  try {
    // One by one, so that the result keeps its type where the body has lost its layout.
    types = { ...types, responseType: responseTypeOf(Controller, method) };
    types = { ...types, bodyType: bodyTypeOf(Controller, method) };
    checkTypes(types);
    return types;
  } catch (thrown) {
    return { ...types, mistake: thrown as Error };
  }
}

function routesOf(Controller: Class): Route[] {
  let routes = known.get(Controller);
  if (!routes) {
    routes = new MetadataScanner()
      .getAllMethodNames(Controller.prototype)
      .filter((method) => isRoute(Controller.prototype[method]))
      .map((method) => ({
        Controller,
        method,
        ...typesOf(Controller, method),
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
