import type { Provider } from '@nestjs/common';
import { ModulesContainer } from '@nestjs/core';
import { isDecorated } from '../../layout/declaration.js';
import { routesIn } from '../http/routes.js';
import { modulesOf, successStatusOf } from '../internals.js';
import { ifInstalled } from '../optional.js';
import { type ModuleSettings, SETTINGS } from '../options.js';
import { type Document, documentWithLayouts } from './document.js';
import type { DocumentedRoute } from './routes.js';

type CreateDocument = (app: object, config: object, options?: { extraModels?: unknown[] }) => Document;

const apps = new WeakMap<ModulesContainer, ModuleSettings>();
const wrapped = new WeakSet<object>();

function documentedRoutes(modules: ModulesContainer): DocumentedRoute[] {
  return routesIn(modules).map(({ Controller, method, bodyType, responseType, sendsResult }) => {
    const handler: object = Controller.prototype[method];
    const returned: unknown = Reflect.getMetadata('design:returntype', Controller.prototype, method);
    const response = responseType ?? (isDecorated(returned) ? returned : undefined);
    return {
      Controller,
      name: method,
      handler,
      status: successStatusOf(handler),
      body: bodyType,
      response,
      sendsResult,
    };
  });
}

/** Swagger has no hook for this. The document of an app without NsonModule stays as it is. */
function wrap(SwaggerModule: { createDocument: CreateDocument }): void {
  const stock = SwaggerModule.createDocument;
  wrapped.add(SwaggerModule);
  SwaggerModule.createDocument = (app, config, options) => {
    const create = (): Document => stock.call(SwaggerModule, app, config, options);
    const modules = modulesOf(app);
    const settings = apps.get(modules);
    if (!settings) return create();
    return documentWithLayouts(create, documentedRoutes(modules), {
      json: settings.json,
      extraModels: options?.extraModels,
    });
  };
}

/** A provider, because Nest awaits those in `NestFactory.create`, and main.ts makes its document before `init`. */
export const swaggerHook: Provider = {
  provide: Symbol('nson:swagger'),
  inject: [SETTINGS, ModulesContainer],
  async useFactory(settings: ModuleSettings, modules: ModulesContainer): Promise<boolean> {
    const swagger = await ifInstalled(import('@nestjs/swagger'));
    if (!swagger) return false;
    apps.set(modules, settings);
    if (!wrapped.has(swagger.SwaggerModule)) wrap(swagger.SwaggerModule as never);
    return true;
  },
};
