import type { CallHandler, ExecutionContext, NestInterceptor } from '@nestjs/common';
import { map, type Observable } from 'rxjs';
import { NsonError } from '../../errors.js';
import { isObject } from '../../layout/properties.js';
import { decoratedClassOf } from '../contents.js';
import { protectDecodedValues } from '../decoded.js';
import { interceptFirst, serializeOptionsOf } from '../internals.js';
import { isSendersFault } from '../refusals.js';
import { type Claim, protectResults } from '../serializer.js';
import { loadTransformer } from '../transformer.js';
import { argumentFor } from './arguments.js';
import { Encoded, encodeShown } from './payload.js';
import { signatureOf } from './signature.js';

/** How payloads reach handlers. */
export interface HandlerOptions {
  /** Whether to run class-validator on a payload whose handler has no `ValidationPipe` of its own. Default: true. */
  validate?: boolean;
}

/** What a transport wants done with one payload. */
export interface Offer {
  /** An event has no answer. A frame's answer may be `{ event, data }`, and a null is none. */
  readonly kind: 'event' | 'request' | 'frame';
  readonly options: HandlerOptions;
  /** Takes the place of the handler when the payload is bad. */
  refuse(error: NsonError): Observable<unknown>;
}

const offers = new WeakMap<object, Offer>();
const claims = new WeakMap<ExecutionContext, Claim>();

/** The argument to call a Nest handler with. It is decoded once the guards have passed, and results come back `Encoded`. */
export function offer(bytes: Uint8Array, terms: Offer): Uint8Array {
  const payload = bytes.subarray();
  offers.set(payload, terms);
  return payload;
}

/** Whether an argument came from `offer`. */
export function isOffered(payload: unknown): boolean {
  return offers.has(payload as object);
}

function isWsResponse(result: unknown): result is { event: string; data: unknown } {
  return isObject(result) && !decoratedClassOf(result) && typeof result.event === 'string' && 'data' in result;
}

const payloadInterceptor: NestInterceptor = {
  async intercept(context: ExecutionContext, next: CallHandler): Promise<Observable<unknown>> {
    const args = context.getArgs();
    const index = args.findIndex(isOffered);
    const { kind, options, refuse } = offers.get(args[index]) as Offer;
    await loadTransformer();
    const signature = signatureOf(context, index);
    try {
      args[index] = await argumentFor(signature, args[index], options.validate ?? true);
    } catch (thrown) {
      if (isSendersFault(thrown)) return refuse(thrown);
      throw thrown;
    }
    const { responseType } = signature;
    const claim: Claim = { type: kind === 'request' ? responseType : undefined, keepsBytes: true };
    claims.set(context, claim);
    const encode = (value: unknown, event?: string): Encoded => {
      const hiddenBy = claim.filteredWith ?? serializeOptionsOf(context.getClass(), context.getHandler());
      return new Encoded(encodeShown(value, responseType, { options: hiddenBy, copies: claim.copies }), event);
    };
    return next.handle().pipe(
      map((result) => {
        if (kind === 'event' || result === undefined || (kind === 'frame' && result === null)) return undefined;
        return kind === 'frame' && isWsResponse(result) ? encode(result.data, result.event) : encode(result);
      }),
    );
  },
};

let installing: Promise<void> | undefined;

/** Makes Nest decode each offered payload. Calls with any other payload go on as before. Idempotent. */
export function decodeForHandlers(): Promise<void> {
  if (!installing) {
    protectDecodedValues();
    interceptFirst(payloadInterceptor, (args) => args.some(isOffered));
    installing = protectResults((context) => claims.get(context));
  }
  return installing;
}
