import {
  type CallHandler,
  ClassSerializerInterceptor,
  type ExecutionContext,
  type NestInterceptor,
  NotAcceptableException,
} from '@nestjs/common';
import type { ApplicationConfig } from '@nestjs/core';
import { finalize, map, type Observable, takeLast } from 'rxjs';
import { serialize } from '../../api/serialize.js';
import { NsonError } from '../../errors/error.js';
import { toJson } from '../../json/calls.js';
import { bool } from '../../layout/scalars.js';
import { array } from '../../types/array.js';
import { decoratedClassOf, holds, ownTypeOf } from '../contents.js';
import { Copies } from '../copies.js';
import { visibleEntries } from '../field-rules.js';
import { interceptorsOf, isA, serializeOptionsOf } from '../internals.js';
import { refuseStockMappedType } from '../mapped-types/stock.js';
import type { ModuleSettings } from '../options.js';
import { type Claim, isStream } from '../serializer.js';
import { type Hiding, visible } from '../visible.js';
import type { Warnings } from '../warnings.js';
import { acceptsJson, JSON_TYPE, mediaTypeOf, NSON_TYPE, prefersNson } from './media-types.js';
import { asNsonBody, type HttpRequest, type HttpResponse, varyByAccept } from './platform.js';
import { type Route, routeOf } from './routes.js';

/** An empty array has the same bytes for every item type. */
const EMPTY_ARRAY = array(bool);

const claims = new WeakMap<ExecutionContext, Claim>();

/** The claim on the result of an HTTP call. */
export function claimOf(context: ExecutionContext): Claim | undefined {
  return claims.get(context);
}

/** The same data for `JSON.stringify`, with each decorated instance in it replaced by its JSON. */
function withInstancesAsJson(value: unknown, hiding: Hiding & { copies: Copies }): unknown {
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return value;
  const type = hiding.copies.classOf(value);
  if (type) return toJson(visible(type, value, hiding) as object, { type });
  const data = 'toJSON' in value && typeof value.toJSON === 'function' ? value.toJSON() : value;
  if (typeof data !== 'object' || data === null) return data;
  if (decoratedClassOf(data)) return withInstancesAsJson(data, hiding);
  if (Array.isArray(data)) return data.map((item) => withInstancesAsJson(item, hiding));
  const entries = visibleEntries(data, hiding.options).filter(([, part]) => typeof part !== 'function');
  return Object.fromEntries(entries.map(([key, part]) => [key, withInstancesAsJson(part, hiding)]));
}

/** One HTTP call whose result is ours to encode. */
interface Call {
  readonly route: Route;
  readonly context: ExecutionContext;
  readonly claim: Claim;
  readonly accept: string | undefined;
  readonly wantsNson: boolean;
}

/** Turns a decorated result into NSON or JSON, after every other interceptor has seen it. */
export class ResultEncoder implements NestInterceptor {
  constructor(
    private readonly settings: ModuleSettings,
    private readonly config: ApplicationConfig,
    private readonly warnings: Warnings,
  ) {}

  intercept(context: ExecutionContext, next: CallHandler): Observable<unknown> {
    const route = routeOf(context);
    if (!route?.sendsResult) return next.handle();
    const { accept } = context.getArgByIndex<HttpRequest>(0).headers;
    const wantsNson = prefersNson(accept);
    const { json, mode } = this.settings;
    const claim: Claim = { type: route.responseType, plain: !wantsNson && !json, isAdditive: mode === 'additive' };
    claims.set(context, claim);
    // Nest sends the last value of an observable, so only that one is encoded.
    return next.handle().pipe(
      takeLast(1),
      map((result) => this.encodeOrFallBack(result, { route, context, claim, accept, wantsNson })),
      // The chunks of a stream pass the serializer later, and never come here.
      finalize(() => Object.assign(claim, { plain: true })),
    );
  }

  private encodeOrFallBack(result: unknown, call: Call): unknown {
    try {
      return result === undefined || result === null || isStream(result) ? result : this.encode(result, call);
    } catch (thrown) {
      if (!call.claim.isAdditive || !(thrown instanceof NsonError)) throw thrown;
      this.warnings.aboutJsonOnly(call.route, thrown);
      if (acceptsJson(call.accept)) return result;
      throw new NotAcceptableException(`this result cannot be sent as ${NSON_TYPE}; accept ${JSON_TYPE}`);
    }
  }

  private encode(result: unknown, { route, context, claim, wantsNson }: Call): unknown {
    const response = context.getArgByIndex<HttpResponse>(1);
    const { copies = new Copies(), isAdditive } = claim;
    const isEmpty = Array.isArray(result) && result.length === 0;
    const type = claim.type ?? (isEmpty ? EMPTY_ARRAY : ownTypeOf(result, copies.classOf));
    const first: unknown = Array.isArray(result) ? result[0] : result;
    const source = copies.originals.get(first) ?? first;
    if (type || (claim.plain && claim.filteredWith)) varyByAccept(response);
    if (isAdditive && claim.plain) return result;
    if (!type) refuseStockMappedType((source as object | undefined)?.constructor);
    if (claim.plain) return result;

    const options = claim.filteredWith ?? serializeOptionsOf(context.getClass(), context.getHandler());
    const hiding = { options, copies, isAdditive, isCached: !claim.hasSerializer && this.hasSerializer(route) };
    if (!type) return !isAdditive && holds(result, copies.classOf) ? withInstancesAsJson(result, hiding) : result;
    if (response.statusCode === 204) return undefined;
    this.warnings.aboutUndecorated(type, source as object);

    const chosen = mediaTypeOf(response.getHeader('Content-Type'));
    const isNson = chosen ? chosen === NSON_TYPE : wantsNson;
    if (!isNson && !this.settings.json) return result;
    const shown = visible(type, result, hiding);
    if (isNson) return asNsonBody(response, serialize(shown, { type, pooled: true }));
    const data = toJson(shown, { type });
    if (typeof data === 'object' && data !== null) return data;
    // Nest would send a bare string or number as text.
    if (!chosen) response.header('Content-Type', JSON_TYPE);
    return JSON.stringify(data);
  }

  private hasSerializer({ Controller, method }: Route): boolean {
    return interceptorsOf(this.config, Controller, method).some((bound) => isA(ClassSerializerInterceptor, bound));
  }
}
