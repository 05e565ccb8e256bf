import { ClassSerializerInterceptor, type Provider, StreamableFile } from '@nestjs/common';
import { ApplicationConfig, ModulesContainer } from '@nestjs/core';
import { isDecorated } from '../../layout/declaration.js';
import { BodyDecoder } from '../http/body-decoder.js';
import { envelopeFinder, isBoundAs } from '../http/envelopes.js';
import { mediaTypeOf, NSON_TYPE } from '../http/media-types.js';
import { ResultEncoder } from '../http/result-encoder.js';
import { routesIn } from '../http/routes.js';
import { contentTypeOf, interceptorsOf, isA, modulesOf, returnTypeOf } from '../internals.js';
import { ifInstalled } from '../optional.js';
import { type ModuleSettings, SETTINGS } from '../options.js';
import { patch } from '../patch.js';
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
function keepsShape(bound: unknown): boolean {
  return [ClassSerializerInterceptor, BodyDecoder, ResultEncoder].some((Known) => isA(Known, bound));
}

function documentedRoutes(modules: ModulesContainer, { settings, config }: App, usable: Usable): DocumentedRoute[] {
  const routes = routesIn(modules);
  const { envelopes = [], mode } = settings;
  const bound = routes.flatMap(({ Controller, method }) => interceptorsOf(config, Controller, method));
  // Only a global interceptor can be bound after the document is made.
  const unbound = envelopes.filter((option) => !bound.some((one) => isBoundAs(option, one)));
  const boundLater = unbound.map(({ interceptor }) => interceptor);
  const envelopeOf = envelopeFinder(envelopes, config, boundLater);
  return routes.map((route) => {
    const { Controller, method, bodyType, responseType, sendsResult } = route;
    const handler: object = Controller.prototype[method];
    const returned = returnTypeOf(Controller, method);
    const isShapeKnown =
      Boolean(responseType ?? settings.envelopes) || interceptorsOf(config, Controller, method).every(keepsShape);
    const isSound = !responseType || usable(responseType) !== undefined;
    const chosen = mediaTypeOf(contentTypeOf(handler)) || NSON_TYPE;
    return {
      Controller,
      method,
      handler,
      body: route.mistake && mode !== 'layout' ? undefined : usable(bodyType),
      response: usable(responseType),
      returned: isDecorated(returned) ? ifSound(returned) : undefined,
      sendsResult: sendsResult && returned !== StreamableFile,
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
