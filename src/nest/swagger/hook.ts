import { ClassSerializerInterceptor, type Provider, StreamableFile } from '@nestjs/common';
import { ApplicationConfig, ModulesContainer } from '@nestjs/core';
import { mediaTypeOf, NSON_TYPE } from '../../api/media-types.js';
import { isDecorated } from '../../layout/declaration.js';
import { routesIn } from '../handler.js';
import { contentTypeOf, interceptorsOf, isA, modulesOf, returnTypeOf } from '../host/metadata.js';
import { ifInstalled } from '../host/optional.js';
import { patch } from '../host/patch.js';
import { envelopeFinder, isBoundAs } from '../http/envelopes.js';
import { type ModuleSettings, SETTINGS } from '../options.js';
import { type Document, documentWithLayouts } from './document.js';
import { type DocumentedRoute, typeIn } from './routes.js';
import { ifSound, orRefuse, type Usable } from './usable.js';

type CreateDocument = (app: object, config: object, options?: { extraModels?: unknown[] }) => Document;

interface App {
  readonly settings: ModuleSettings;
  readonly config: ApplicationConfig;
}

const apps = new WeakMap<ModulesContainer, App>();

/** Whether an interceptor is known not to wrap a result. */
const keepsShape = (bound: unknown): boolean => isA(ClassSerializerInterceptor, bound);

function documentedRoutes(modules: ModulesContainer, { settings, config }: App, usable: Usable): DocumentedRoute[] {
  const routes = routesIn(modules);
  const { envelopes = [] } = settings;
  const bound = routes.flatMap(({ Host, method }) => interceptorsOf(config, Host, method));
  // Only a global interceptor can be bound after the document is made.
  const unbound = envelopes.filter((option) => !bound.some((one) => isBoundAs(option, one)));
  const boundLater = unbound.map(({ interceptor }) => interceptor);
  const envelopeOf = envelopeFinder(envelopes, config, boundLater);
  return routes.map((route) => {
    const { Host: Controller, method, callback: handler, bodyType, responseType } = route;
    const returned = returnTypeOf(Controller, method);
    const isShapeKnown =
      Boolean(responseType ?? settings.envelopes) || interceptorsOf(config, Controller, method).every(keepsShape);
    const isSound = !responseType || usable(responseType) !== undefined;
    const chosen = mediaTypeOf(contentTypeOf(handler)) || NSON_TYPE;
    return {
      Controller,
      method,
      handler,
      body: usable(bodyType),
      response: usable(responseType),
      returned: isDecorated(returned) ? ifSound(returned) : undefined,
      sendsResult: route.resultUse === 'body' && returned !== StreamableFile,
      givesNson: isShapeKnown && isSound && chosen === NSON_TYPE,
      wrapped: (type) => usable(envelopeOf(route)?.layers(type)[0] ?? type),
      usable,
    };
  });
}

/** Swagger has no hook for this. The document of an app without NsonModule stays as it is. */
function withLayouts(stock: CreateDocument): CreateDocument {
  return function (this: unknown, app, config, options) {
    const create = (): Document => stock.call(this, app, config, options);
    const modules = modulesOf(app);
    const known = apps.get(modules);
    if (!known) return create();
    const isLayoutMode = known.settings.mode === 'layout';
    const usable = isLayoutMode ? orRefuse : ifSound;
    const models = options?.extraModels?.map((type) => typeIn(usable, { type })) ?? [];
    return documentWithLayouts(create, documentedRoutes(modules, known, usable), models, isLayoutMode);
  };
}

/** Swagger 12 is an ES module. Where Jest cannot load that for us, it cannot for the app, so no document is made. */
function ignoreEsModule(thrown: { code?: unknown; name?: unknown }): undefined {
  if (thrown.code !== 'ERR_REQUIRE_ESM' && thrown.name !== 'SyntaxError') throw thrown;
}

/** A provider, because Nest awaits those in `NestFactory.create`, and main.ts makes its document before `init`. */
export const swaggerHook: Provider = {
  provide: Symbol('nson:swagger'),
  inject: [SETTINGS, ModulesContainer, ApplicationConfig],
  async useFactory(settings: ModuleSettings, modules: ModulesContainer, config: ApplicationConfig): Promise<boolean> {
    const swagger = await ifInstalled(import('@nestjs/swagger')).catch(ignoreEsModule);
    if (!swagger) return false;
    apps.set(modules, { settings, config });
    patch(swagger.SwaggerModule ?? {}, 'SwaggerModule', 'createDocument', withLayouts);
    return true;
  },
};
