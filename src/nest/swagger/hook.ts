import type { Provider } from '@nestjs/common';
import { ModulesContainer } from '@nestjs/core';
import { isDecorated } from '../../layout/declaration.js';
import { routesIn } from '../http/routes.js';
import { modulesOf, successStatusOf } from '../internals.js';
import { ifInstalled } from '../optional.js';
import { type ModuleSettings, SETTINGS } from '../options.js';
import { patch } from '../patch.js';
import { type Document, documentWithLayouts } from './document.js';
import { type DocumentedRoute, modelTypes } from './routes.js';
import { ifSound, orRefuse, type Usable } from './usable.js';

type CreateDocument = (app: object, config: object, options?: { extraModels?: unknown[] }) => Document;

const apps = new WeakMap<ModulesContainer, ModuleSettings>();

function documentedRoutes(modules: ModulesContainer, usable: Usable): DocumentedRoute[] {
  return routesIn(modules).map(({ Controller, method, bodyType, responseType, sendsResult }) => {
    const handler: object = Controller.prototype[method];
    const returned: unknown = Reflect.getMetadata('design:returntype', Controller.prototype, method);
    const response = responseType ?? (isDecorated(returned) ? returned : undefined);
    return {
      Controller,
      name: method,
      handler,
      status: successStatusOf(handler),
      body: usable(bodyType),
      response: usable(response),
      sendsResult,
      usable,
    };
  });
}

/** Swagger has no hook for this. The document of an app without NsonModule stays as it is. */
function withLayouts(stock: CreateDocument): CreateDocument {
  return function (this: unknown, app, config, options) {
    const create = (): Document => stock.call(this, app, config, options);
    const modules = modulesOf(app);
    const settings = apps.get(modules);
    if (!settings) return create();
    const usable = settings.json ? orRefuse : ifSound;
    return documentWithLayouts(create, documentedRoutes(modules, usable), {
      json: settings.json,
      models: modelTypes(options?.extraModels, usable),
    });
  };
}

/** Swagger 12 is an ES module. Where Jest cannot load that for us, it cannot for the app, so no document is made. */
function ignoreEsModule(thrown: { code?: unknown; name?: unknown }): undefined {
  if (thrown.code !== 'ERR_REQUIRE_ESM' && thrown.name !== 'SyntaxError') throw thrown;
}

/** A provider, because Nest awaits those in `NestFactory.create`, and main.ts makes its document before `init`. */
export const swaggerHook: Provider = {
  provide: Symbol('nson:swagger'),
  inject: [SETTINGS, ModulesContainer],
  async useFactory(settings: ModuleSettings, modules: ModulesContainer): Promise<boolean> {
    const swagger = await ifInstalled(import('@nestjs/swagger')).catch(ignoreEsModule);
    if (!swagger) return false;
    apps.set(modules, settings);
    patch(swagger.SwaggerModule ?? {}, 'SwaggerModule', 'createDocument', withLayouts);
    return true;
  },
};
