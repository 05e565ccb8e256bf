import type { INestApplicationContext } from '@nestjs/common';
import { WsAdapter } from '@nestjs/platform-ws';
import { EMPTY, mergeMap, Observable, of } from 'rxjs';
import type { NsonError } from '../../../errors/error.js';
import { string } from '../../../layout/scalars.js';
import { toBytes } from '../../../wire/input.js';
import { entryOf, maxBytesFrom, NO_DATA, readEnvelope, writeEnvelope } from '../envelope.js';
import { type Exception, Gate, type GatewayOptions } from '../gateway/gate.js';
import { offer } from '../handlers.js';
import { Offered } from '../offered.js';
import { Encoded, encodePayload } from '../payload.js';
import { push, sendFrame, type WsClient } from './push.js';
import { warnOfSettable } from './settable.js';

/** The options of Nest's `WsAdapter`, and these. */
export type NsonWsOptions = NonNullable<ConstructorParameters<typeof WsAdapter>[1]> &
  GatewayOptions & {
    /** The largest frame that a client may send, unless a gateway sets `maxPayload`. Default: 1 MiB. */
    maxBytes?: number;
  };

type Handler = NonNullable<ReturnType<Bind[1]['get']>>;
type Bind = Parameters<WsAdapter['bindMessageHandler']>;

interface MessageEvent {
  readonly target: WsClient;
  readonly data: string | Uint8Array | ArrayBuffer;
}

/** Nest's `WsAdapter`, which also takes binary frames, each an NSON map `{ event, data }`, and answers them in kind. */
export class NsonWsAdapter extends WsAdapter {
  readonly #gate: Gate;
  readonly #maxBytes: number;
  /** Gateways that share a path each see every frame, and only one of them is to complain. */
  readonly #refused = new WeakSet<object>();
  /** Until its gateways have been looked over. */
  #app: object | undefined;

  constructor(app?: INestApplicationContext | object, options: NsonWsOptions = {}) {
    super(app, options);
    this.#app = app;
    this.#maxBytes = maxBytesFrom({
      ...options,
      maxBytes: options.maxBytes ?? (options as { maxPayload?: number }).maxPayload,
    });
    this.#gate = new Gate(NsonWsAdapter.name, options);
  }

  /** @internal */
  override create(port: number, options?: Parameters<WsAdapter['create']>[1]): unknown {
    this.#gate.check();
    warnOfSettable(this.#app).catch((error) => this.#gate.fault(error, 'start-up'));
    this.#app = undefined;
    return super.create(port, { maxPayload: this.#maxBytes, ...options });
  }

  /** @internal */
  override bindMessageHandler(message: MessageEvent, handlers: Bind[1], transform: Bind[2]): Observable<unknown> {
    const { target: client, data: frame } = message;
    const get = (event: string): Handler | undefined => this.#takingText(handlers.get(event));
    return this.#gate.pass(
      () =>
        typeof frame === 'string'
          ? super.bindMessageHandler(message, { get } as Bind[1], transform)
          : this.#handleBinary(client, frame, handlers, transform),
      (exception) => sendException(client, exception),
    );
  }

  #handleBinary(
    client: WsClient,
    frame: Uint8Array | ArrayBuffer,
    handlers: Bind[1],
    transform: Bind[2],
  ): Observable<unknown> {
    let event: string | undefined;
    const refuse = (error: NsonError): Observable<never> => {
      if (this.#refused.has(frame)) return EMPTY;
      this.#refused.add(frame);
      return sendException(client, this.#gate.refusal(error, event));
    };
    const fail = (exception: unknown): void => push(client, 'exception', exception);
    let payload: Offered;
    try {
      const envelope = readEnvelope(toBytes(frame));
      event = entryOf(envelope, 'event', string);
      payload = offer(envelope.data ?? NO_DATA, { kind: 'frame', options: this.#gate.options, refuse, fail });
    } catch (thrown) {
      return refuse(thrown as NsonError);
    }
    const asked = event;
    const handler = handlers.get(asked);
    if (!handler) return EMPTY;
    const answer = (result: unknown): Observable<never> =>
      result instanceof Encoded
        ? sending(client, writeEnvelope({ event: result.event ?? asked }, result.bytes))
        : EMPTY;
    return this.#gate.watch(
      asked,
      () => transform(handler.callback(payload, asked)).pipe(mergeMap(answer)),
      (exception) => sendException(client, exception),
    );
  }

  /** The handler for Nest's own adapter to call with the data that it has parsed. What it returns goes out as JSON. */
  #takingText(handler: Handler | undefined): Handler | undefined {
    if (!handler) return undefined;
    const refuse = (error: NsonError): Observable<unknown> =>
      of({ event: 'exception', data: this.#gate.refusal(error, handler.message) });
    const terms = { kind: 'frame', options: this.#gate.options, refuse } as const;
    return { ...handler, callback: (json, ...rest) => handler.callback(new Offered({ json }, terms), ...rest) };
  }
}

/** Completes when the frame has left, so that Nest's limit on open messages also holds back a client that does not read. */
function sending(client: WsClient, frame: Uint8Array): Observable<never> {
  return new Observable((subscriber) => sendFrame(client, frame, () => subscriber.complete()));
}

function sendException(client: WsClient, exception: Exception): Observable<never> {
  return sending(client, writeEnvelope({ event: 'exception' }, encodePayload(exception)));
}
