import {
  type CallHandler,
  ClassSerializerInterceptor,
  type ExecutionContext,
  type NestInterceptor,
  NotAcceptableException,
} from '@nestjs/common';
import type { ApplicationConfig, ModulesContainer } from '@nestjs/core';
import { finalize, map, type Observable, takeLast } from 'rxjs';
import { serialize } from '../../api/serialize.js';
import { NsonError } from '../../errors/error.js';
import { toJson } from '../../json/calls.js';
import { isDecorated } from '../../layout/declaration.js';
import { bool } from '../../layout/scalars.js';
import type { AnyType } from '../../layout/type.js';
import { array } from '../../types/array.js';
import { option } from '../../types/option.js';
import { decoratedClassOf, holds, ownTypeOf } from '../contents.js';
import { Copies } from '../copies.js';
import { visibleEntries } from '../field-rules.js';
import { interceptorsOf, isA, returnTypeOf, serializeOptionsOf } from '../internals.js';
import { refuseStockMappedType } from '../mapped-types/stock.js';
import type { ModuleSettings } from '../options.js';
import { type Claim, isStream } from '../serializer.js';
import { documentedResponse } from '../swagger/routes.js';
import { ifSound } from '../swagger/usable.js';
import { type Hiding, visible } from '../visible.js';
import type { Warnings } from '../warnings.js';
import { audienceOf } from './audience.js';
import { checkWrapping, type Envelope, envelopeFinder, NAME_THE_WRAPPER, resembles } from './envelopes.js';
import { acceptsJson, JSON_TYPE, mediaTypeOf, NSON_TYPE, prefersNson } from './media-types.js';
import { asNsonBody, type HttpRequest, type HttpResponse, varyByAccept } from './platform.js';
import { type Route, routeOf } from './routes.js';

/** An empty array has the same bytes for every item type. */
const EMPTY_ARRAY = array(bool);
/** So has null. */
const NOTHING = option(bool);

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
  readonly envelope: Envelope | undefined;
}

/** The type that a result shows by itself. Null comes here only from within an envelope. */
function typeOfData(data: unknown, copies: Copies): AnyType | undefined {
  if (data === null) return NOTHING;
  return Array.isArray(data) && data.length === 0 ? EMPTY_ARRAY : ownTypeOf(data, copies.classOf);
}

function sentAs(type: AnyType, { envelope }: Call): AnyType {
  return envelope ? envelope.layers(type)[0] : type;
}

/** The type that Swagger shows for a success of a route without `@NsonResponse`. */
function documentedResult({ Controller, method }: Route, status: number): AnyType | undefined {
  if (status >= 300) return undefined;
  const route = { Controller, handler: Controller.prototype[method], usable: ifSound };
  const returned = returnTypeOf(Controller, method);
  const [documented] = [String(status), '2XX', 'default'].flatMap((key) => documentedResponse(route, key) ?? []);
  return documented ?? (isDecorated(returned) ? ifSound(returned) : undefined);
}

/** Turns a decorated result into NSON or JSON, after every other interceptor has seen it. */
export class ResultEncoder implements NestInterceptor {
  private readonly envelopeOf: (route: Route) => Envelope | undefined;

  constructor(
    private readonly settings: ModuleSettings,
    private readonly config: ApplicationConfig,
    private readonly modules: ModulesContainer,
    private readonly warnings: Warnings,
  ) {
    this.envelopeOf = envelopeFinder(settings.envelopes ?? [], config);
  }

  intercept(context: ExecutionContext, next: CallHandler): Observable<unknown> {
    const route = routeOf(context);
    if (!route?.sendsResult) return next.handle();
    const { accept } = context.getArgByIndex<HttpRequest>(0).headers;
    const wantsNson = prefersNson(accept);
    const { json, mode } = this.settings;
    const envelope = this.envelopeOf(route);
    const type = route.responseType;
    const wrappers = type && envelope?.layers(type).slice(0, -1);
    const claim: Claim = { type, wrappers, plain: !wantsNson && !json, isAdditive: mode === 'additive' };
    claims.set(context, claim);
    // Nest sends the last value of an observable, so only that one is encoded.
    return next.handle().pipe(
      takeLast(1),
      map((result) => this.encodeOrFallBack(result, { route, context, claim, accept, wantsNson, envelope })),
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

  private encode(result: unknown, call: Call): unknown {
    const { route, context, claim, wantsNson, envelope } = call;
    const response = context.getArgByIndex<HttpResponse>(1);
    const { copies = new Copies(), isAdditive } = claim;
    const data = envelope ? envelope.dataIn(result) : result;
    // A null passes under any type, as it does where no envelope holds it.
    const named = (data === null ? undefined : claim.type) ?? typeOfData(data, copies);
    const type = named ? sentAs(named, call) : envelope && ownTypeOf(result, copies.classOf);
    const first: unknown = Array.isArray(data) ? data[0] : data;
    const source = copies.originals.get(first) ?? first;
    const documented = type ? undefined : documentedResult(route, response.statusCode);
    if (type || documented || (claim.plain && claim.filteredWith)) varyByAccept(response);
    if (isAdditive && claim.plain) return result;
    if (!type) refuseStockMappedType((source as object | undefined)?.constructor);
    if (claim.plain) return result;

    const hiding = { ...this.hidingOf(call), copies, isAdditive };
    const chosen = mediaTypeOf(response.getHeader('Content-Type'));
    const isNson = chosen ? chosen === NSON_TYPE : wantsNson;
    if (!type) {
      const isAsked = isNson && typeof data === 'object' && !ArrayBuffer.isView(data) && response.statusCode !== 204;
      const bytes = isAsked ? this.asDocumented(result, documented, call, hiding) : undefined;
      if (bytes) return asNsonBody(response, bytes);
      return !isAdditive && holds(result, copies.classOf) ? withInstancesAsJson(result, hiding) : result;
    }
    if (response.statusCode === 204) return undefined;
    this.warnings.aboutUndecorated(type, source as object);

    if (!isNson && !this.settings.json) return result;
    if (claim.type) checkWrapping(route, type, result, envelope !== undefined);
    const shown = visible(type, result, hiding);
    if (isNson) return asNsonBody(response, serialize(shown, { type, pooled: true }));
    const json = toJson(shown, { type });
    if (typeof json === 'object' && json !== null) return json;
    // Nest would send a bare string or number as text.
    if (!chosen) response.header('Content-Type', JSON_TYPE);
    return JSON.stringify(json);
  }

  /** Keeps Swagger's promise of NSON for a result that has no type of its own, or else logs why it stays JSON. */
  private asDocumented(
    result: unknown,
    documented: AnyType | undefined,
    call: Call,
    hiding: Hiding,
  ): Uint8Array | undefined {
    const { route, envelope } = call;
    let reason = 'its result has no layout';
    if (documented && resembles(documented, envelope ? envelope.dataIn(result) : result) !== false) {
      const type = sentAs(documented, call);
      try {
        return serialize(visible(type, result, hiding), { type, pooled: true });
      } catch (thrown) {
        // The class's own code, such as a `@Transform`, was never meant for this result, and may throw anything.
        reason = `its result does not fit the documented type (${(thrown as Error | undefined)?.message})`;
      }
    }
    const message = `${reason}; name its type with @NsonResponse, and ${NAME_THE_WRAPPER}, if there is one`;
    this.warnings.aboutJsonOnly(route, { message });
    return undefined;
  }

  /** The options of the innermost serializer count, whether it has met an instance, only rows, or nothing. */
  private hidingOf({ route: { Controller, method }, context, claim }: Call): Hiding {
    if (claim.filteredWith) return { options: claim.filteredWith, hasSerializer: true };
    const options = serializeOptionsOf(context.getClass(), context.getHandler());
    const bound = interceptorsOf(this.config, Controller, method);
    const serializer = bound.filter((one) => isA(ClassSerializerInterceptor, one)).at(-1);
    if (!serializer) return { options };
    const isCached = !claim.hasSerializer;
    const audience = audienceOf(serializer, context, this.modules);
    return { options: { ...options, ...audience }, hasSerializer: true, isCached, audience };
  }
}
