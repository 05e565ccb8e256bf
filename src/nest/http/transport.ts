import { BadRequestException, type ExecutionContext, UnsupportedMediaTypeException } from '@nestjs/common';
import type { ApplicationConfig } from '@nestjs/core';
import { isJsonType, mediaTypeOf, NSON_TYPE } from '../../api/media-types.js';
import type { Handler } from '../handler.js';
import { isRoute, type SourceName, type Validating } from '../host/metadata.js';
import { Intake, type IntakeTerms, type Source } from '../inbound/intake.js';
import type { Dialect } from '../inbound/leaves.js';
import type { Refusal } from '../inbound/refusal.js';
import { newNotes } from '../notes.js';
import type { ModuleSettings } from '../options.js';
import type { Binding, Call, Transport } from '../pipeline.js';
import { exactBodies, type HttpRequest } from './platform.js';
import type { Responder } from './responder.js';

/** What the module of one app has set up. */
export interface HttpApp {
  readonly settings: ModuleSettings;
  readonly responder: Responder;
  /** The routes that Nest has set up once for all requests. */
  readonly bindings: Map<Handler, Binding>;
}

export const apps: WeakMap<ApplicationConfig, HttpApp> = new WeakMap();
const appsOfBindings = new WeakMap<Binding, HttpApp>();
const calls = newNotes<{ readonly binding: Binding; readonly call: Call }>();

class RequestSource implements Source {
  readonly exact: unknown;

  constructor(
    private readonly request: HttpRequest,
    private readonly name: SourceName,
    readonly dialect: Dialect,
    readonly isLate = false,
  ) {
    this.exact = name === 'body' ? exactBodies.get(request) : undefined;
  }

  get data(): unknown {
    return this.request[this.name];
  }

  /** Express 5 parses `query` anew each time that it is read, so an own property takes the place of its getter. */
  set data(value: unknown) {
    if (this.name !== 'query') this.request[this.name] = value;
    else Object.defineProperty(this.request, 'query', { value, writable: true, enumerable: true, configurable: true });
  }
}

/** A value that does not fit its type is a 400. For a failed validator, the app's `ValidationPipe` makes the exception. */
async function exceptionFor(refusal: Refusal, pipe: Validating | undefined): Promise<unknown> {
  const { code, path } = refusal.first;
  if (pipe && (code === 'VALIDATION_FAILED' || pipe.isDetailedOutputDisabled))
    return pipe.exceptionFactory(refusal.errors);
  return new BadRequestException({ message: refusal.messages, error: 'Bad Request', statusCode: 400, code, path });
}

function intakeOf({ settings }: HttpApp, { handler, pipes }: Binding, request: HttpRequest): Intake {
  const isAdditive = settings.mode === 'additive';
  const type = mediaTypeOf(request.headers['content-type']);
  const sources: IntakeTerms['sources'] = {};
  for (const { source } of handler.inputs) {
    if (source !== 'body') sources[source] ??= new RequestSource(request, source, 'text');
    else if (type === NSON_TYPE) sources.body ??= new RequestSource(request, source, 'nson');
    else if (!isJsonType(type))
      sources.body ??= new RequestSource(request, source, 'text', type.startsWith('multipart/'));
    else if (!isAdditive) sources.body ??= new RequestSource(request, source, 'json');
  }
  const { maxMemory, validate } = settings;
  const intake = new Intake(handler, pipes, {
    sources,
    maxMemory,
    validate,
    isAdditive,
    exceptionFor,
    allowsMissingParts: true,
  });
  if (exactBodies.get(request) !== undefined && !handler.hasLayout) {
    intake.failure = () => new UnsupportedMediaTypeException(`this route does not take ${NSON_TYPE}`);
  }
  return intake;
}

/** The routes of every app that imports `NsonModule`. */
export const http: Transport = {
  carries: ({ callback }, config) => isRoute(callback) && apps.has(config),
  filters: (filters) => filters,

  bind(binding, config) {
    const app = apps.get(config) as HttpApp;
    appsOfBindings.set(binding, app);
    if (!app.bindings.has(binding.handler)) app.bindings.set(binding.handler, binding);
  },

  callOf(context: ExecutionContext, binding) {
    if (context.getType() !== 'http') return undefined;
    const request = context.getArgByIndex<HttpRequest>(0);
    const known = calls.get(request);
    if (known?.binding === binding) return known.call;
    const app = appsOfBindings.get(binding) as HttpApp;
    const call: Call = {
      intake: intakeOf(app, binding, request),
      answer: (context) => app.responder.answer(binding, context),
    };
    calls.set(request, { binding, call });
    return call;
  },
};
