import { type DynamicModule, Inject, Module, type NestModule, type OnModuleInit } from '@nestjs/common';
import { ApplicationConfig, HttpAdapterHost, ModulesContainer } from '@nestjs/core';
import { codec } from '../api/codec.js';
import { isDecorated } from '../layout/declaration.js';
import { checkHandler, inHandler, takenBy } from './check-handler.js';
import { protectDecodedValues, transformOptionsOf } from './decoded.js';
import { BodyDecoder } from './http/body-decoder.js';
import { SOME_DATA } from './http/envelopes.js';
import { acceptNsonBodies } from './http/platform.js';
import { claimOf, ResultEncoder } from './http/result-encoder.js';
import { type Route, routesIn } from './http/routes.js';
import { globalPipesOf, returnTypeOf, surroundRoutes } from './internals.js';
import {
  type ModuleSettings,
  moduleSettings,
  type NsonModuleAsyncOptions,
  type NsonModuleOptions,
  SETTINGS,
  setUpMistake,
} from './options.js';
import { protectResults } from './serializer.js';
import { swaggerHook } from './swagger/hook.js';
import { Warnings } from './warnings.js';

const configured = new WeakSet<ApplicationConfig>();

/** Lets every route with a decorated class take and give NSON. Import it once, in the root module. */
@Module({})
export class NsonModule implements NestModule, OnModuleInit {
  readonly #warnings: Warnings;

  /** The module to list in the root module's `imports`. */
  static forRoot(options?: NsonModuleOptions): DynamicModule {
    return NsonModule.forRootAsync({ useFactory: () => options ?? {} });
  }

  /** Takes the options from a factory, which may inject providers. */
  static forRootAsync({ imports, inject, useFactory }: NsonModuleAsyncOptions): DynamicModule {
    // Before the app makes its pipes, so that their `validatorPackage` is seen.
    protectDecodedValues();
    const settings = async (...injected: unknown[]) => moduleSettings(await useFactory(...injected));
    const providers = [{ provide: SETTINGS, inject, useFactory: settings }, swaggerHook];
    return { module: NsonModule, global: true, imports, providers, exports: [SETTINGS] };
  }

  /** @internal */
  constructor(
    @Inject(SETTINGS) private readonly settings: ModuleSettings,
    @Inject(HttpAdapterHost) private readonly host: HttpAdapterHost,
    @Inject(ApplicationConfig) private readonly config: ApplicationConfig,
    @Inject(ModulesContainer) private readonly modules: ModulesContainer,
  ) {
    this.#warnings = new Warnings(settings.mode === 'additive');
  }

  /** Nest calls this after the app's own parsers, pipes and interceptors are set, and before it builds the routes. */
  configure(): void {
    const { settings, config, host } = this;
    if (configured.has(config))
      throw setUpMistake('NsonModule is imported twice; keep only the import in the root module');
    configured.add(config);
    for (const { type } of settings.envelopes ?? []) codec(type(SOME_DATA));
    const decoder = new BodyDecoder(settings, config);
    acceptNsonBodies(host.httpAdapter, settings.bodyLimit, (request, bytes) => decoder.receive(request, bytes));
    surroundRoutes(config, decoder, new ResultEncoder(settings, config, this.modules, this.#warnings), decoder);
  }

  /** Nest calls this while the app starts. */
  async onModuleInit(): Promise<void> {
    await Promise.all([protectResults(claimOf), this.#warnings.load()]);
    for (const route of routesIn(this.modules)) {
      const { Controller, method, mistake, responseType } = route;
      if (this.settings.mode === 'layout') this.#checkGoverned(route);
      if (mistake) {
        this.#warnings.aboutJsonOnly(route, mistake);
        continue;
      }
      const returned = returnTypeOf(Controller, method);
      for (const type of [...takenBy(route), responseType ?? (isDecorated(returned) && returned)]) {
        if (type) this.#warnings.aboutUndecorated(type);
      }
    }
  }

  #checkGoverned(route: Route): void {
    const { Controller, method, mistake, parameters, pipes } = route;
    inHandler(Controller, method, () => {
      if (mistake) throw mistake;
    });
    checkHandler(Controller, method, route);
    const all = [...globalPipesOf(this.config), ...pipes, ...parameters.flatMap(({ pipes }) => pipes)];
    this.#warnings.aboutSettable(route, takenBy(route), transformOptionsOf(all) ?? {});
  }
}
