import { type DynamicModule, Inject, Module, type NestModule, type OnModuleInit } from '@nestjs/common';
import { ApplicationConfig, HttpAdapterHost, ModulesContainer } from '@nestjs/core';
import { checkHandler } from './check-handler.js';
import { protectDecodedValues } from './decoded.js';
import { BodyDecoder } from './http/body-decoder.js';
import { acceptNsonBodies } from './http/platform.js';
import { claimOf, ResultEncoder } from './http/result-encoder.js';
import { routesIn } from './http/routes.js';
import { surroundInterceptors } from './internals.js';
import {
  type ModuleSettings,
  moduleSettings,
  type NsonModuleAsyncOptions,
  type NsonModuleOptions,
  SETTINGS,
} from './options.js';
import { protectResults } from './serializer.js';
import { swaggerHook } from './swagger/hook.js';

const configured = new WeakSet<ApplicationConfig>();

/** Lets every route with a decorated class take and give NSON. Import it once, in the root module. */
@Module({})
export class NsonModule implements NestModule, OnModuleInit {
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
  ) {}

  /** Nest calls this after the app's own parsers, pipes and interceptors are set, and before it builds the routes. */
  configure(): void {
    const { settings, config, host } = this;
    if (configured.has(config))
      throw new Error('NsonModule is imported twice; keep only the import in the root module');
    configured.add(config);
    acceptNsonBodies(host.httpAdapter, settings.bodyLimit);
    surroundInterceptors(config, new ResultEncoder(settings), new BodyDecoder(settings, config));
  }

  /** Nest calls this while the app starts. */
  async onModuleInit(): Promise<void> {
    await protectResults(claimOf);
    for (const route of routesIn(this.modules)) checkHandler(route.Controller, route.method, route);
  }
}
