import { type DynamicModule, Inject, Module, type NestModule, type OnModuleInit } from '@nestjs/common';
import { ApplicationConfig, HttpAdapterHost, ModulesContainer } from '@nestjs/core';
import { codec } from '../api/codec.js';
import { type Handler, routesIn } from './handler.js';
import { loadRules } from './host/class-rules.js';
import { boundTo, interceptorsOf } from './host/metadata.js';
import { unsupported } from './host/patch.js';
import { SOME_DATA } from './http/envelopes.js';
import { acceptNsonBodies } from './http/platform.js';
import { Responder } from './http/responder.js';
import { apps, http } from './http/transport.js';
import {
  type ModuleSettings,
  moduleSettings,
  type NsonModuleAsyncOptions,
  type NsonModuleOptions,
  SETTINGS,
  setUpMistake,
} from './options.js';
import { addTransport, type Binding } from './pipeline.js';
import { checkRules, checkTypes, resultTypeOf } from './start-up.js';
import { swaggerHook } from './swagger/hook.js';
import { Warnings } from './warnings.js';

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
    async function settings(...injected: unknown[]): Promise<ModuleSettings> {
      await loadRules();
      return moduleSettings(await useFactory(...injected));
    }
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

  /** Nest calls this after the app's own parsers are set, and before it builds the routes. */
  configure(): void {
    const { settings, config, host } = this;
    if (apps.has(config)) throw setUpMistake('NsonModule is imported twice; keep only the import in the root module');
    for (const { type } of settings.envelopes ?? []) codec(type(SOME_DATA));
    acceptNsonBodies(host.httpAdapter, settings);
    apps.set(config, { settings, responder: new Responder(settings, config, this.#warnings), bindings: new Map() });
    addTransport(http);
  }

  /** Nest calls this once it has built the routes. */
  onModuleInit(): void {
    const isAdditive = this.settings.mode === 'additive';
    const bindings = apps.get(this.config)?.bindings;
    if (!bindings) return;
    const controllers = [...this.modules.values()].flatMap((module) => [...module.controllers.values()]);
    for (const handler of routesIn(this.modules)) {
      const isStatic = controllers.some((one) => one.metatype === handler.Host && one.isDependencyTreeStatic());
      if (isStatic && !bindings.has(handler)) throw unsupported("it cannot run around this Nest's routes");
      checkTypes(handler, isAdditive);
      checkRules(bindings.get(handler) ?? this.#declaredBinding(handler), isAdditive);
      if (handler.lostLayout) this.#warnings.aboutJsonOnly(handler, handler.lostLayout);
      for (const type of [...handler.inputs.map(({ type }) => type), resultTypeOf(handler)]) {
        if (type) this.#warnings.aboutUndeclared(type);
      }
    }
  }

  /** Nest sets a request-scoped route up for each request. At the start, only what its decorators name is known. */
  #declaredBinding(handler: Handler): Binding {
    const { Host, method, inputs } = handler;
    const shared = [...this.config.getGlobalPipes(), ...boundTo(Host, method, 'pipes')];
    const pipes = new Map(inputs.map((input) => [input, input.parameter ? [...shared, ...input.parameter.pipes] : []]));
    return { handler, pipes, interceptors: interceptorsOf(this.config, Host, method) };
  }
}
