import { type ExecutionContext, NotAcceptableException } from '@nestjs/common';
import type { ApplicationConfig } from '@nestjs/core';
import { map, takeLast } from 'rxjs';
import { JSON_TYPE, mediaTypeOf, NSON_TYPE } from '../../api/media-types.js';
import { ownTypeOf } from '../../api/own-type.js';
import { NsonError } from '../../errors/error.js';
import { isDecorated } from '../../layout/declaration.js';
import { bool } from '../../layout/scalars.js';
import type { AnyType } from '../../layout/type.js';
import { array } from '../../types/array.js';
import { option } from '../../types/option.js';
import { holds, isPlain } from '../contents.js';
import type { Handler } from '../handler.js';
import { returnTypeOf } from '../host/metadata.js';
import { refuseStockMappedType } from '../mapped-types/stock.js';
import type { ModuleSettings } from '../options.js';
import type { Audience, CallAudience } from '../outbound/audience.js';
import { classOf, originalOf } from '../outbound/copies.js';
import { toLayoutJson, toNson } from '../outbound/encode.js';
import { audienceOf } from '../outbound/serializer.js';
import { resembles } from '../outbound/shapes.js';
import { isStream, mapChunks } from '../outbound/streams.js';
import type { Answer, Binding } from '../pipeline.js';
import { documentedResponse } from '../swagger/routes.js';
import { ifSound } from '../swagger/usable.js';
import type { Warnings } from '../warnings.js';
import { acceptsJson, prefersNson } from './accept.js';
import { checkWrapping, type Envelope, envelopeFinder, NAME_THE_WRAPPER } from './envelopes.js';
import { asNsonBody, type HttpRequest, type HttpResponse, varyByAccept } from './platform.js';

/** An empty array has the same bytes for every item type. */
const EMPTY_ARRAY = array(bool);
/** So has null. */
const NOTHING = option(bool);

/** One request whose result is ours to encode. */
interface Reply {
  readonly handler: Handler;
  readonly response: HttpResponse;
  readonly audience: CallAudience;
  readonly accept: string | undefined;
  readonly wantsNson: boolean;
  readonly envelope: Envelope | undefined;
}

/** The type that a result shows by itself. Null comes here only from within an envelope. */
function typeOfData(data: unknown): AnyType | undefined {
  if (data === null) return NOTHING;
  return Array.isArray(data) && data.length === 0 ? EMPTY_ARRAY : ownTypeOf(data, classOf);
}

/** The type that Swagger shows for a success of a route without `@NsonResponse`. */
function documentedResult({ Host, method, callback }: Handler, status: number): AnyType | undefined {
  if (status >= 300) return undefined;
  const route = { Controller: Host, handler: callback, usable: ifSound };
  const returned = returnTypeOf(Host, method);
  const [documented] = [String(status), '2XX', 'default'].flatMap((key) => documentedResponse(route, key) ?? []);
  return documented ?? (isDecorated(returned) ? ifSound(returned) : undefined);
}

const isEvent = (result: unknown): result is { data: unknown } =>
  isPlain(result) && 'data' in result && !classOf(result);

/** An event or a chunk of a stream is always JSON. Data without a layout stays Nest's own. */
function asJson(data: unknown, type: AnyType | undefined, audience: Audience): unknown {
  if (typeof data !== 'object' || data === null) return data;
  return type || holds(data, classOf) ? toLayoutJson(data, type, audience) : data;
}

/** Turns the results of one app into NSON or JSON, after every other interceptor has seen them. */
export class Responder {
  readonly #envelopeOf: (handler: Handler) => Envelope | undefined;
  readonly #isAdditive: boolean;

  constructor(
    settings: ModuleSettings,
    config: ApplicationConfig,
    private readonly warnings: Warnings,
  ) {
    this.#envelopeOf = envelopeFinder(settings.envelopes ?? [], config);
    this.#isAdditive = settings.mode === 'additive';
  }

  answer(binding: Binding, context: ExecutionContext): Answer | undefined {
    const { handler } = binding;
    const isAdditive = this.#isAdditive;
    const hasEvents = handler.resultUse === 'events';
    if (!handler.resultUse || (hasEvents && isAdditive)) return undefined;
    const { accept } = context.getArgByIndex<HttpRequest>(0).headers;
    const wantsNson = !hasEvents && prefersNson(accept);
    const audience = audienceOf(binding, context, {
      isAdditive,
      isEvent: hasEvents ? isEvent : undefined,
      isStock: isAdditive && !wantsNson,
    });
    const response = context.getArgByIndex<HttpResponse>(1);
    const reply = { handler, response, audience, accept, wantsNson, envelope: this.#envelopeOf(handler) };
    const asEvent = (event: unknown): unknown =>
      isEvent(event)
        ? { ...event, data: asJson(event.data, audience.type, audience) }
        : asJson(event, audience.type, audience);
    // Nest sends the last value of an observable, so only that one is encoded.
    const asBody = map((result) => this.#encodeOrFallBack(result, reply));
    return {
      audience,
      send: (results) => (hasEvents ? results.pipe(map(asEvent)) : results.pipe(takeLast(1), asBody)),
    };
  }

  #encodeOrFallBack(result: unknown, reply: Reply): unknown {
    const { audience } = reply;
    if (isStream(result))
      return this.#isAdditive ? result : mapChunks(result, (chunk) => asJson(chunk, audience.type, audience));
    try {
      return result === undefined || result === null ? result : this.#encode(result, reply);
    } catch (thrown) {
      if (!this.#isAdditive || !(thrown instanceof NsonError)) throw thrown;
      this.warnings.aboutJsonOnly(reply.handler, thrown);
      if (acceptsJson(reply.accept)) return result;
      throw new NotAcceptableException(`this result cannot be sent as ${NSON_TYPE}; accept ${JSON_TYPE}`);
    }
  }

  #encode(result: unknown, reply: Reply): unknown {
    const { handler, response, audience, envelope } = reply;
    const data = envelope ? envelope.dataIn(result) : result;
    // A null passes under any type, as it does where no envelope holds it.
    const named = (data === null ? undefined : audience.type) ?? typeOfData(data);
    const type = named ? (envelope?.layers(named)[0] ?? named) : envelope && ownTypeOf(result, classOf);
    const documented = type ? undefined : documentedResult(handler, response.statusCode);
    if (type || documented) varyByAccept(response);
    if (audience.isStock) return result;
    const first: unknown = Array.isArray(data) ? data[0] : data;
    const source = originalOf(first) ?? (first as object | undefined);
    const chosen = mediaTypeOf(response.getHeader('Content-Type'));
    const isNson = chosen ? chosen === NSON_TYPE : reply.wantsNson;
    if (!type) {
      refuseStockMappedType(source?.constructor);
      const isAsked = isNson && typeof data === 'object' && !ArrayBuffer.isView(data) && response.statusCode !== 204;
      const bytes = isAsked ? this.#asDocumented(result, documented, reply) : undefined;
      if (bytes) return asNsonBody(response, bytes);
      return this.#isAdditive ? result : asJson(result, undefined, audience);
    }
    if (response.statusCode === 204) return undefined;
    this.warnings.aboutUndeclared(type, source);
    if (!isNson && this.#isAdditive) return result;
    if (audience.type) checkWrapping(handler, type, result, envelope !== undefined);
    if (isNson) return asNsonBody(response, toNson(result, type, audience, true));
    const json = toLayoutJson(result, type, audience);
    if (typeof json === 'object' && json !== null) return json;
    // Nest would send a bare string or number as text.
    if (!chosen) response.header('Content-Type', JSON_TYPE);
    return JSON.stringify(json);
  }

  /** Keeps Swagger's promise of NSON for a result that has no type of its own, or else logs why it stays JSON. */
  #asDocumented(result: unknown, documented: AnyType | undefined, reply: Reply): Uint8Array | undefined {
    const { handler, envelope, audience } = reply;
    let reason = 'its result has no layout';
    if (documented && resembles(documented, envelope ? envelope.dataIn(result) : result) !== false) {
      try {
        return toNson(result, envelope?.layers(documented)[0] ?? documented, audience, true);
      } catch (thrown) {
        reason = `its result does not fit the documented type (${(thrown as Error).message})`;
      }
    }
    const message = `${reason}; name its type with @NsonResponse, and ${NAME_THE_WRAPPER}, if there is one`;
    this.warnings.aboutJsonOnly(handler, { message });
    return undefined;
  }
}
