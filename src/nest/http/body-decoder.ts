import {
  BadRequestException,
  type CallHandler,
  type ExecutionContext,
  type NestInterceptor,
  UnsupportedMediaTypeException,
} from '@nestjs/common';
import type { ApplicationConfig } from '@nestjs/core';
import type { ValidationError } from 'class-validator';
import type { Observable } from 'rxjs';
import { NsonError } from '../../errors.js';
import { fromJson } from '../../json/calls.js';
import { isDecorated } from '../../layout/declaration.js';
import { isObject } from '../../layout/properties.js';
import type { AnyType } from '../../layout/type.js';
import { deserialize } from '../../serialize.js';
import { decoratedClassOf } from '../contents.js';
import { isValidationPipe, markDecoded, markParts } from '../decoded.js';
import { type BodyParameter, globalPipesOf, itemClassOf } from '../internals.js';
import { loadChecks } from '../optional.js';
import type { ModuleSettings } from '../options.js';
import { errorsIn, isSendersFault, seenAs } from '../refusals.js';
import { isJsonType, mediaTypeOf, NSON_TYPE } from './media-types.js';
import type { HttpRequest } from './platform.js';
import { type Route, routeOf } from './routes.js';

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

/** Replaces a request's body with its decoded value, before any pipe runs. */
export class BodyDecoder implements NestInterceptor {
  constructor(
    private readonly settings: ModuleSettings,
    private readonly config: ApplicationConfig,
  ) {}

  intercept(context: ExecutionContext, next: CallHandler): Observable<unknown> | Promise<Observable<unknown>> {
    const route = routeOf(context);
    const checking = route && this.decode(route, context.getArgByIndex<HttpRequest>(0));
    return checking ? checking.then(() => next.handle()) : next.handle();
  }

  private decode(route: Route, request: HttpRequest): Promise<unknown> | undefined {
    const { bodyType } = route;
    const { body } = request;
    const mediaType = mediaTypeOf(request.headers['content-type']);
    if (mediaType === NSON_TYPE) {
      const bytes = body instanceof Uint8Array ? body : new Uint8Array();
      if (!bodyType && bytes.length === 0) return undefined;
      if (!bodyType) throw new UnsupportedMediaTypeException(`this route does not take ${NSON_TYPE}`);
      request.body = reading(() => deserialize(bodyType, bytes, { maxBytes: this.settings.bodyLimit }));
      return this.admitWhole(route, request, undefined);
    }
    if (!this.settings.json || mediaType.startsWith('multipart/')) return undefined;
    if (!isJsonType(mediaType) || body === undefined) return this.checkForm(route, request);
    if (!bodyType) return this.decodeParts(route, request);
    request.body = reading(() => fromJson(bodyType, body));
    return this.admitWhole(route, request, body);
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
    const { body } = request;
    const parts = route.parameters.filter(({ declared }) => isDecorated(declared));
    if (parts.length === 0 || !isObject(body)) return undefined;
    const decoded = { ...body };
    request.body = decoded;
    const read = parts.flatMap((part) => {
      const [key, type] = [part.key as string, part.declared as AnyType];
      if (body[key] === undefined) return [];
      decoded[key] = reading(() => fromJson(type, body[key]));
      markDecoded(decoded[key], type, body[key]);
      return [{ part, type, value: decoded[key] }];
    });
    return Promise.all(read.map(({ part, type, value }) => this.validate(route, request, [part], type, value)));
  }

  /** A form, or no body, reaches the handler as it came, but is no way around the validators. */
  private checkForm(route: Route, request: HttpRequest): Promise<unknown> | undefined {
    const { bodyType, parameters } = route;
    if (!bodyType) return undefined;
    if (!isDecorated(bodyType)) throw new UnsupportedMediaTypeException(`send JSON or ${NSON_TYPE}`);
    const wholes = parameters.filter(({ key }) => key === undefined);
    return this.validate(route, request, wholes, bodyType, seenAs(bodyType, request.body));
  }

  /** Validates a value, unless a `ValidationPipe` will get it through one of `takers`. */
  private validate(
    route: Route,
    request: HttpRequest,
    takers: BodyParameter[],
    type: AnyType,
    value: unknown,
  ): Promise<void> | undefined {
    if (!this.settings.validate) return undefined;
    const shared = [...route.pipes, ...globalPipesOf(this.config, request)];
    if (takers.some(({ pipes }) => shared.some(isValidationPipe) || pipes.some(isValidationPipe))) return undefined;
    return loadChecks().then(async (checks) => {
      const errors = await errorsIn(type, value);
      if (checks && errors.length > 0) throw badRequest(checks.validationFailure(errors), messagesOf(errors));
    });
  }
}
