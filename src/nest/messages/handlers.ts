import type { CallHandler, ExecutionContext, NestInterceptor } from '@nestjs/common';
import { EMPTY, map, type Observable } from 'rxjs';
import { serialize } from '../../api/serialize.js';
import { isObject } from '../../layout/properties.js';
import { string } from '../../layout/scalars.js';
import { decoratedClassOf, holds } from '../contents.js';
import { Copies } from '../copies.js';
import { protectDecodedValues } from '../decoded.js';
import { serializeOptionsOf } from '../internals.js';
import { isSendersFault } from '../refusals.js';
import { type Claim, protectResults } from '../serializer.js';
import { visible } from '../visible.js';
import type { Argument } from './arguments.js';
import { type Offer, Offered } from './offered.js';
import { Encoded, encodeShown } from './payload.js';
import { type ContextCreator, checkPipeline, interceptFirst, prepareContexts } from './pipeline.js';
import { signatureOf } from './signature.js';
import { shownAsJson } from './text.js';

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

/** The terms of a call that is to be answered in NSON. */
export function binaryTermsOf(args: unknown[]): Offer | undefined {
  const offered = calls.get(args)?.offered;
  return offered?.isText === false ? offered.terms : undefined;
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

type WsResponse = { event: string; data: unknown };

function isWsResponse(result: unknown): result is WsResponse {
  return isObject(result) && !decoratedClassOf(result) && typeof result.event === 'string' && 'data' in result;
}

const payloadInterceptor: NestInterceptor = {
  async intercept(context: ExecutionContext, next: CallHandler): Promise<Observable<unknown>> {
    const args = context.getArgs();
    const { offered, index, shown } = calls.get(args) as Call;
    const { kind, options, refuse, open, event } = offered.terms;
    const argument = shown ?? offered.argument(context, index);
    const { responseType, hasLayout } = signatureOf(context, index);
    if (shown) shown.seen = args[index];
    try {
      if (hasLayout) event?.checkSize();
      args[index] = await argument.admit(options.validate ?? true);
    } catch (thrown) {
      if (isSendersFault(thrown)) return refuse(thrown);
      throw thrown;
    }
    const { isText } = offered;
    const type = kind === 'request' ? responseType : undefined;
    const claim: Claim = { type, plain: isText && !responseType };
    const isOurs = !isText || hasLayout || responseType !== undefined;
    if (isOurs) claims.set(context, claim);
    const isNone = (result: unknown): boolean => result === undefined || (kind === 'frame' && result === null);

    /** `named` is the result again, if it names its event. */
    function show(result: unknown, named?: WsResponse): unknown {
      if (isNone(result) || (!isOurs && !holds(result, decoratedClassOf))) return result;
      const data = named ? named.data : result;
      const options = claim.filteredWith ?? serializeOptionsOf(context.getClass(), context.getHandler());
      if (!isText) return new Encoded(encodeShown(data, responseType, { options, copies: claim.copies }), named?.event);
      const copies = claim.copies ?? new Copies();
      const shown = responseType ? visible(responseType, data, { options, copies }) : data;
      const showing = { options, copies, byLayout: isOurs, keepsBytes: event !== undefined };
      return shownAsJson(named ? { ...named, data: shown } : shown, showing);
    }

    if (event) args[index + 1] = event.showingAck(show);
    event?.admitted();
    return next.handle().pipe(
      map((returned) => {
        const result = open ? open(returned) : returned;
        if (kind === 'event' || isNone(result)) return undefined;
        return show(result, kind === 'frame' && isWsResponse(result) ? result : undefined);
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
