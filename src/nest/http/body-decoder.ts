import {
  BadRequestException,
  type CallHandler,
  type CanActivate,
  type ExecutionContext,
  type NestInterceptor,
  UnsupportedMediaTypeException,
} from '@nestjs/common';
import type { ApplicationConfig } from '@nestjs/core';
import type { ValidationError } from 'class-validator';
import type { Observable } from 'rxjs';
import { NsonError } from '../../errors/error.js';
import { isDecorated } from '../../layout/declaration.js';
import { isObject } from '../../layout/properties.js';
import type { AnyType } from '../../layout/type.js';
import { decoratedClassOf } from '../contents.js';
import { isValidationPipe, limitErrors, markDecoded, markParts, transformOptionsOf } from '../decoded.js';
import { type BodyParameter, globalPipesOf, itemClassOf } from '../internals.js';
import { loadChecks } from '../optional.js';
import type { ModuleSettings } from '../options.js';
import { misleadsGuards, Received } from '../received.js';
import { errorsIn, isSendersFault, seenAs } from '../refusals.js';
import { AS_IN_JSON, dataForPipes } from './additive-body.js';
import { readForm } from './form.js';
import { isJsonType, mediaTypeOf, NSON_TYPE } from './media-types.js';
import type { HttpRequest } from './platform.js';
import { type Route, routeOf } from './routes.js';
import { receivedAt, settle, watch } from './watched-body.js';

function badRequest({ message, code, path, offset }: NsonError, messages: string | string[] = message): Error {
  return new BadRequestException({ statusCode: 400, error: 'Bad Request', message: messages, code, path, offset });
}

function reading(read: () => unknown): unknown {
  try {
    return read();
  } catch (thrown) {
    throw isSendersFault(thrown) ? badRequest(thrown) : thrown;
  }
}

/** The messages as `ValidationPipe` words them. */
function messagesOf(errors: ValidationError[], prefix = ''): string[] {
  return errors.flatMap(({ property, constraints = {}, children = [] }) => [
    ...Object.values(constraints).map((message) => prefix + message),
    ...messagesOf(children, `${prefix}${property}.`),
  ]);
}

/** The parameters that take one key of a JSON body as a decorated class. */
function decoratedParts({ parameters }: Route, body: unknown): BodyParameter[] {
  return parameters.filter(
    ({ key, declared }) => isDecorated(declared) && isObject(body) && body[key as string] !== undefined,
  );
}

function watchJson(holder: object, key: string, type: AnyType): Received {
  const received = new Received({ json: Reflect.get(holder, key) });
  received.type = type;
  watch(holder, key, received);
  return received;
}

/** Replaces the JSON in `holder[key]` with its value, and gives that JSON. */
function decodeJson(holder: object, key: string, type: AnyType): unknown {
  const received = receivedAt(holder, key) ?? watchJson(holder, key, type);
  settle(
    holder,
    key,
    reading(() => received.value()),
  );
  return received.sent;
}

/** Shows a request's body to middleware and guards as data, and replaces it with its value before any pipe runs. */
export class BodyDecoder implements CanActivate, NestInterceptor {
  constructor(
    private readonly settings: ModuleSettings,
    private readonly config: ApplicationConfig,
  ) {}

  /** Takes the bytes of an NSON body from the platform. */
  receive(request: HttpRequest, bytes: Buffer): Received {
    const { mode, bodyLimit, maxMemory } = this.settings;
    const received = new Received(
      { bytes },
      { maxBytes: bodyLimit, maxMemory },
      mode === 'additive' ? AS_IN_JSON : undefined,
    );
    request.rawBody = bytes;
    watch(request, 'body', received);
    return received;
  }

  /** Refuses nothing. As the first guard, it is the first to know the body's type. */
  canActivate(context: ExecutionContext): boolean {
    const route = routeOf(context);
    if (!route) return true;
    const request = context.getArgByIndex<HttpRequest>(0);
    const received = receivedAt(request, 'body');
    const { bodyType } = route;
    if (received) received.type = bodyType;
    else if (
      this.settings.json &&
      isJsonType(mediaTypeOf(request.headers['content-type'])) &&
      request.body !== undefined
    ) {
      if (bodyType && misleadsGuards(bodyType)) watchJson(request, 'body', bodyType);
      for (const { key, declared } of bodyType ? [] : decoratedParts(route, request.body)) {
        if (misleadsGuards(declared as AnyType)) watchJson(request.body as object, key as string, declared as AnyType);
      }
    }
    return true;
  }

  intercept(context: ExecutionContext, next: CallHandler): Observable<unknown> | Promise<Observable<unknown>> {
    const route = routeOf(context);
    const checking = route && this.decode(route, context.getArgByIndex<HttpRequest>(0));
    return checking ? checking.then(() => next.handle()) : next.handle();
  }

  private decode(route: Route, request: HttpRequest): Promise<unknown> | undefined {
    const { bodyType } = route;
    const mediaType = mediaTypeOf(request.headers['content-type']);
    if (mediaType === NSON_TYPE) return this.decodeNson(route, request);
    if (!this.settings.json || mediaType.startsWith('multipart/')) return undefined;
    const hasBody = receivedAt(request, 'body') || request.body !== undefined;
    if (!isJsonType(mediaType) || !hasBody) return this.checkForm(route, request);
    if (!bodyType) return this.decodeParts(route, request);
    return this.admitWhole(route, request, decodeJson(request, 'body', bodyType));
  }

  private decodeNson(route: Route, request: HttpRequest): Promise<unknown> | undefined {
    const { bodyType, parameters } = route;
    const watched = receivedAt(request, 'body');
    if (!bodyType || route.mistake) {
      if (request.rawBody?.length) throw new UnsupportedMediaTypeException(`this route does not take ${NSON_TYPE}`);
      return undefined;
    }
    const received = watched ?? this.receive(request, Buffer.alloc(0));
    received.type = bodyType;
    const ownPipes = parameters.flatMap(({ pipes }) => pipes);
    const hasItemPipe = ownPipes.some(itemClassOf);
    if (this.settings.mode === 'layout') {
      settle(
        request,
        'body',
        reading(() => received.value()),
      );
      if (hasItemPipe) limitErrors(request.body, true);
      return this.admitWhole(route, request, undefined);
    }
    const options = transformOptionsOf([...globalPipesOf(this.config, request), ...route.pipes, ...ownPipes]);
    settle(
      request,
      'body',
      reading(() => received.value((value, sent) => dataForPipes(bodyType, value, sent, options))),
    );
    limitErrors(request.body, hasItemPipe);
    return undefined;
  }

  private admitWhole(route: Route, request: HttpRequest, json: unknown): Promise<unknown> | undefined {
    const { body } = request;
    const wholes = route.parameters.filter(({ key }) => key === undefined);
    markParts(body, route.parameters);
    const hasItemPipe = wholes.some(({ pipes }) => pipes.some(itemClassOf));
    if (hasItemPipe && Array.isArray(body)) {
      markDecoded(body, undefined);
      for (const [index, item] of body.entries())
        markDecoded(item, decoratedClassOf(item), (json as unknown[])?.[index]);
      return undefined;
    }
    markDecoded(body, route.bodyType, json);
    return this.validate(route, request, wholes, route.bodyType as AnyType, body);
  }

  /** Reads each `@Body('name')` of a decorated class, in a JSON body that has no layout as a whole. */
  private decodeParts(route: Route, request: HttpRequest): Promise<unknown> | undefined {
    const body = request.body as Record<string, unknown>;
    const read = decoratedParts(route, body).map((part, index, parts) => {
      const [key, type] = [part.key as string, part.declared as AnyType];
      if (parts.findIndex((other) => other.key === key) === index) {
        const json = decodeJson(body, key, type);
        markDecoded(body[key], type, json);
      }
      return { part, type, value: body[key] };
    });
    if (read.length === 0) return undefined;
    return Promise.all(read.map(({ part, type, value }) => this.validate(route, request, [part], type, value)));
  }

  /** A form, or no body, is left to a `ValidationPipe`. Without one, it is no way around the types and the validators. */
  private checkForm(route: Route, request: HttpRequest): Promise<unknown> | undefined {
    const { bodyType, parameters } = route;
    if (!bodyType) return undefined;
    if (!isDecorated(bodyType)) throw new UnsupportedMediaTypeException(`send JSON or ${NSON_TYPE}`);
    const wholes = parameters.filter(({ key }) => key === undefined);
    if (!this.isOursToValidate(route, request, wholes)) return undefined;
    request.body = reading(() => readForm(bodyType, request.body));
    return this.validate(route, request, wholes, bodyType, seenAs(bodyType, request.body));
  }

  private isOursToValidate(route: Route, request: HttpRequest, takers: BodyParameter[]): boolean {
    if (!this.settings.validate) return false;
    const shared = [...route.pipes, ...globalPipesOf(this.config, request)];
    return !takers.some(({ pipes }) => shared.some(isValidationPipe) || pipes.some(isValidationPipe));
  }

  /** Validates a value, unless a `ValidationPipe` will get it through one of `takers`. */
  private validate(
    route: Route,
    request: HttpRequest,
    takers: BodyParameter[],
    type: AnyType,
    value: unknown,
  ): Promise<void> | undefined {
    if (!this.isOursToValidate(route, request, takers)) return undefined;
    return loadChecks().then(async (checks) => {
      const errors = await errorsIn(type, value);
      if (checks && errors.length > 0) throw badRequest(checks.validationFailure(errors), messagesOf(errors));
    });
  }
}
