import type { INestApplicationContext } from '@nestjs/common';
import { WsAdapter } from '@nestjs/platform-ws';
import { EMPTY, mergeMap, Observable } from 'rxjs';
import type { NsonError } from '../../../errors/error.js';
import { string } from '../../../layout/scalars.js';
import { toBytes } from '../../../wire/input.js';
import { Delivery } from '../delivery.js';
import { entryOf, maxBytesFrom, NO_DATA, readEnvelope, writeEnvelope } from '../envelope.js';
import { type Exception, Gate, type GatewayOptions } from '../gateway/gate.js';
import { Encoded, encodePayload } from '../payload.js';
import { push, sendFrame, type WsClient } from './push.js';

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

  constructor(app?: INestApplicationContext | object, options: NsonWsOptions = {}) {
    super(app, options);
    this.#maxBytes = maxBytesFrom({
      ...options,
      maxBytes: options.maxBytes ?? (options as { maxPayload?: number }).maxPayload,
    });
    this.#gate = new Gate(this, app, options);
  }

  /** @internal */
  override create(port: number, options?: Parameters<WsAdapter['create']>[1]): unknown {
    return super.create(port, { maxPayload: this.#maxBytes, ...options });
  }

  /** @internal */
  override bindClientConnect(...args: Parameters<WsAdapter['bindClientConnect']>): void {
    this.#gate.check();
    super.bindClientConnect(...args);
  }

  /** @internal */
  override bindMessageHandler(message: MessageEvent, handlers: Bind[1], transform: Bind[2]): Observable<unknown> {
    const { target: client, data: frame } = message;
    const get = (event: string): Handler | undefined => this.#takingText(client, handlers.get(event));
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
    const fail = (exception: unknown): void => push(client, 'exception', exception);
    const refuse = (error: NsonError): void => {
      if (!this.#refused.has(frame)) fail(this.#gate.refusal(error, event));
      this.#refused.add(frame);
    };
    let bytes: Uint8Array;
    try {
      const envelope = readEnvelope(toBytes(frame));
      event = entryOf(envelope, 'event', string);
      bytes = envelope.data ?? NO_DATA;
    } catch (thrown) {
      refuse(thrown as NsonError);
      return EMPTY;
    }
    const asked = event;
    const handler = handlers.get(asked);
    if (!handler) return EMPTY;
    const delivery = new Delivery({ kind: 'frame', options: this.#gate.options, refuse, fail }, { bytes });
    const answer = (result: unknown): Observable<never> =>
      result instanceof Encoded
        ? sending(client, writeEnvelope({ event: result.event ?? asked }, result.bytes))
        : EMPTY;
    return this.#gate.watch(
      asked,
      () => transform(handler.callback(undefined, asked, delivery)).pipe(mergeMap(answer)),
      (exception) => sendException(client, exception),
    );
  }

  /** The handler for Nest's own adapter to call with the data that it has parsed. What it returns goes out as JSON. */
  #takingText(client: WsClient, handler: Handler | undefined): Handler | undefined {
    if (!handler) return undefined;
    const refuse = (error: NsonError): void =>
      sendFrame(client, JSON.stringify({ event: 'exception', data: this.#gate.refusal(error, handler.message) }));
    const terms = { kind: 'frame', options: this.#gate.options, refuse } as const;
    return {
      ...handler,
      callback: (json, ...rest) => handler.callback(undefined, ...rest, new Delivery(terms, { json })),
    };
  }
}

/** Completes when the frame has left, so that Nest's limit on open messages also holds back a client that does not read. */
function sending(client: WsClient, frame: Uint8Array): Observable<never> {
  return new Observable((subscriber) => sendFrame(client, frame, () => subscriber.complete()));
}

function sendException(client: WsClient, exception: Exception): Observable<never> {
  return sending(client, writeEnvelope({ event: 'exception' }, encodePayload(exception)));
}
