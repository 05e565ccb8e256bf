import type { CallHandler, ExecutionContext, NestInterceptor } from '@nestjs/common';
import { EMPTY, map, type Observable } from 'rxjs';
import { serialize } from '../../api/serialize.js';
import type { NsonError } from '../../errors/error.js';
import { isObject } from '../../layout/properties.js';
import { string } from '../../layout/scalars.js';
import { decoratedClassOf, holds } from '../contents.js';
import { Copies } from '../copies.js';
import { protectDecodedValues } from '../decoded.js';
import { serializeOptionsOf } from '../internals.js';
import { isSendersFault } from '../refusals.js';
import { type Claim, protectResults } from '../serializer.js';
import { visible } from '../visible.js';
import { Argument, type Source } from './arguments.js';
import { Encoded, encodeShown } from './payload.js';
import { type ContextCreator, checkPipeline, interceptFirst, prepareContexts } from './pipeline.js';
import { signatureOf } from './signature.js';
import { shownAsJson } from './text.js';

/** How payloads reach handlers. */
export interface HandlerOptions {
  /** Whether to run class-validator on a payload whose handler has no `ValidationPipe` of its own. Default: true. */
  validate?: boolean;
  /** The estimated bytes that one payload may become. Default: 64 MiB plus 48 times its length. */
  maxMemory?: number;
}

/** What a transport wants done with one payload. */
export interface Offer {
  /** An event has no answer. A frame's answer may be `{ event, data }`, and a null is none. */
  readonly kind: 'event' | 'request' | 'frame';
  readonly options: HandlerOptions;
  /** Takes the place of the handler when the payload is bad. */
  refuse(error: NsonError): Observable<unknown>;
  /** Takes the data out of a result that also says how it is to be sent. */
  open?(result: unknown): unknown;
}

/** Stands for a payload among a handler's arguments. It shows nothing, so it is of no use to a handler that gets it. */
export class Offered {
  readonly #source: Source;
  /** An event can have several handlers, each with a type of its own. */
  #latest: Argument | undefined;

  constructor(
    source: Source,
    readonly terms: Offer,
  ) {
    this.#source = source;
  }

  get isText(): boolean {
    return 'json' in this.#source;
  }

  /** The payload for the handler of `context`. An exception filter's context names none, nor does a provider. */
  argument(context?: ExecutionContext, index = 0): Argument {
    const limits = { maxMemory: this.terms.options.maxMemory };
    if (context?.getHandler()) this.#latest = new Argument(this.#source, limits, signatureOf(context, index));
    this.#latest ??= new Argument(this.#source, limits);
    return this.#latest;
  }
}

/** The place of an offered payload in one array of arguments. */
interface Call {
  readonly offered: Offered;
  readonly index: number;
  /** Set once a guard or a filter has been shown the payload. */
  shown?: Argument;
}

const calls = new WeakMap<unknown[], Call>();
const claims = new WeakMap<ExecutionContext, Claim>();

/** The argument to call a Nest handler with. It is validated once the guards have passed, and results come back `Encoded`. */
export function offer(bytes: Uint8Array, terms: Offer): Offered {
  return new Offered({ bytes }, terms);
}

/** Whether a handler was called with an offer of bytes. */
export function isBinaryCall(args: unknown[]): boolean {
  return calls.get(args)?.offered.isText === false;
}

/** Takes the offer out of a call's arguments, if it is still there. */
function take(args: unknown[], type: unknown): Call | undefined {
  // Only a request-scoped handler takes its `CONTEXT` from the front by itself.
  if (type === 'rpc' && args[1] instanceof Offered) args.shift();
  const index = type === 'ws' ? 1 : 0;
  const offered = args[index];
  if (!(offered instanceof Offered)) return undefined;
  const call = { offered, index };
  calls.set(args, call);
  args[index] = undefined;
  return call;
}

function showPayload(context: ExecutionContext): void {
  const args = context.getArgs();
  const call = take(args, context.getType());
  if (!call) return;
  call.shown = call.offered.argument(context, call.index);
  args[call.index] = call.shown.seen;
}

function isWsResponse(result: unknown): result is { event: string; data: unknown } {
  return isObject(result) && !decoratedClassOf(result) && typeof result.event === 'string' && 'data' in result;
}

const payloadInterceptor: NestInterceptor = {
  async intercept(context: ExecutionContext, next: CallHandler): Promise<Observable<unknown>> {
    const args = context.getArgs();
    const { offered, index, shown } = calls.get(args) as Call;
    const { kind, options, refuse, open } = offered.terms;
    const argument = shown ?? offered.argument(context, index);
    if (shown) shown.seen = args[index];
    try {
      args[index] = await argument.admit(options.validate ?? true);
    } catch (thrown) {
      if (isSendersFault(thrown)) return refuse(thrown);
      throw thrown;
    }
    const { responseType, hasLayout } = signatureOf(context, index);
    const { isText } = offered;
    const type = kind === 'request' ? responseType : undefined;
    const claim: Claim = { type, plain: isText && !responseType };
    const isOurs = !isText || hasLayout || responseType !== undefined;
    if (isOurs) claims.set(context, claim);
    return next.handle().pipe(
      map((returned) => {
        const result = open ? open(returned) : returned;
        if (kind === 'event' || result === undefined || (kind === 'frame' && result === null)) return undefined;
        if (!isOurs && !holds(result, decoratedClassOf)) return result;
        const named = kind === 'frame' && isWsResponse(result) ? result : undefined;
        const data = named ? named.data : result;
        const hiddenBy = claim.filteredWith ?? serializeOptionsOf(context.getClass(), context.getHandler());
        if (!isText)
          return new Encoded(
            encodeShown(data, responseType, { options: hiddenBy, copies: claim.copies }),
            named?.event,
          );
        const copies = claim.copies ?? new Copies();
        const shown = responseType ? visible(responseType, data, { options: hiddenBy, copies }) : data;
        return shownAsJson(named ? { ...named, data: shown } : shown, hiddenBy, copies, isOurs);
      }),
    );
  },
};

const claimOf = (context: ExecutionContext): Claim | undefined => claims.get(context);

/**
 * Makes Nest decode each offered payload, and leaves other calls as they are. Throws or rejects if this Nest's `Creator`
 * would not. Offer nothing before it has resolved.
 */
export function decodeForHandlers(Creator: ContextCreator): Promise<unknown> {
  protectDecodedValues();
  prepareContexts(showPayload);
  interceptFirst(payloadInterceptor, (args, type) => calls.has(args) || take(args, type) !== undefined);
  const terms: Offer = { kind: 'event', options: {}, refuse: () => EMPTY };
  // The first argument is a gateway's client, or a microservice's `CONTEXT`.
  const probe = (): unknown[] => [{}, offer(serialize('probe', { type: string }), terms), {}];
  return Promise.all([protectResults(claimOf), checkPipeline(Creator, probe, 'probe')]);
}
