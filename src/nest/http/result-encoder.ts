import type { CallHandler, ExecutionContext, NestInterceptor } from '@nestjs/common';
import { finalize, map, type Observable, takeLast } from 'rxjs';
import { toJson } from '../../json/calls.js';
import { array } from '../../layout/collections.js';
import { bool } from '../../layout/scalars.js';
import type { AnyType } from '../../layout/type.js';
import { serialize } from '../../serialize.js';
import { decoratedClassOf, holds, ownTypeOf } from '../contents.js';
import { serializeOptionsOf } from '../internals.js';
import { refuseStockMappedType } from '../mapped-types/stock.js';
import type { ModuleSettings } from '../options.js';
import { type Claim, isStream } from '../serializer.js';
import type { TransformOptions } from '../transformer.js';
import { visible, visibleEntries } from '../visible.js';
import { JSON_TYPE, mediaTypeOf, NSON_TYPE, prefersNson } from './media-types.js';
import { asNsonBody, type HttpRequest, type HttpResponse, varyByAccept } from './platform.js';
import { routeOf } from './routes.js';

/** An empty array has the same bytes for every item type. */
const EMPTY_ARRAY = array(bool);

const claims = new WeakMap<ExecutionContext, Claim>();

/** The claim on the result of an HTTP call. */
export function claimOf(context: ExecutionContext): Claim | undefined {
  return claims.get(context);
}

/** The same data for `JSON.stringify`, with each decorated instance in it replaced. */
function replaceInstances(
  value: unknown,
  replace: (type: AnyType, instance: unknown) => unknown,
  options: TransformOptions | undefined,
): unknown {
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return value;
  const Own = decoratedClassOf(value);
  if (Own) return replace(Own, value);
  const data = 'toJSON' in value && typeof value.toJSON === 'function' ? value.toJSON() : value;
  if (typeof data !== 'object' || data === null) return data;
  if (decoratedClassOf(data)) return replaceInstances(data, replace, options);
  if (Array.isArray(data)) return data.map((item) => replaceInstances(item, replace, options));
  const entries = visibleEntries(data, options).filter(([, part]) => typeof part !== 'function');
  return Object.fromEntries(entries.map(([key, part]) => [key, replaceInstances(part, replace, options)]));
}

/** Turns a decorated result into NSON or JSON, after every other interceptor has seen it. */
export class ResultEncoder implements NestInterceptor {
  constructor(private readonly settings: ModuleSettings) {}

  intercept(context: ExecutionContext, next: CallHandler): Observable<unknown> {
    const route = routeOf(context);
    if (!route?.sendsResult) return next.handle();
    const wantsNson = prefersNson(context.getArgByIndex<HttpRequest>(0).headers.accept);
    const claim: Claim = { type: route.responseType, plain: !wantsNson && !this.settings.json };
    claims.set(context, claim);
    // Nest sends the last value of an observable, so only that one is encoded.
    return next.handle().pipe(
      takeLast(1),
      map((result) => this.encode(result, context, claim, wantsNson)),
      // The chunks of a stream pass the serializer later, and never come here.
      finalize(() => Object.assign(claim, { plain: true })),
    );
  }

  private encode(result: unknown, context: ExecutionContext, claim: Claim, wantsNson: boolean): unknown {
    if (result === undefined || result === null || isStream(result)) return result;
    const response = context.getArgByIndex<HttpResponse>(1);
    const isEmpty = Array.isArray(result) && result.length === 0;
    const type = claim.type ?? (isEmpty ? EMPTY_ARRAY : ownTypeOf(result));
    if (!type) refuseStockMappedType((Array.isArray(result) ? result[0] : result)?.constructor);
    if (type || (claim.plain && claim.filteredWith)) varyByAccept(response);

    const options = claim.filteredWith ?? serializeOptionsOf(context.getClass(), context.getHandler());
    const shown = (type: AnyType, value: unknown): unknown => visible(type, value, options, claim.copies);
    const asJson = (type: AnyType, value: unknown): unknown =>
      this.settings.json ? toJson(shown(type, value), { type }) : shown(type, value);
    if (claim.plain) return result;
    if (!type) return holds(result, decoratedClassOf) ? replaceInstances(result, asJson, options) : result;
    if (response.statusCode === 204) return undefined;

    const chosen = mediaTypeOf(response.getHeader('Content-Type'));
    if (chosen ? chosen === NSON_TYPE : wantsNson) {
      return asNsonBody(response, serialize(shown(type, result), { type, pooled: true }));
    }
    const data = asJson(type, result);
    if (typeof data === 'object' && data !== null) return data;
    // Nest would send a bare string or number as text.
    if (!chosen) response.header('Content-Type', JSON_TYPE);
    return JSON.stringify(data);
  }
}
