import { type INestApplicationContext, Logger } from '@nestjs/common';
import { WsAdapter } from '@nestjs/platform-ws';
import { WsContextCreator } from '@nestjs/websockets/context/ws-context-creator.js';
import { catchError, defer, EMPTY, from, mergeMap, Observable, of } from 'rxjs';
import type { NsonError } from '../../../errors/error.js';
import { string } from '../../../layout/scalars.js';
import { toBytes } from '../../../wire/input.js';
import { entryOf, maxBytesFrom, NO_DATA, readEnvelope, writeEnvelope } from '../envelope.js';
import { type Failure, failureOf, INTERNAL_FAILURE, type OnError, reporter } from '../failure.js';
import { decodeForHandlers, type HandlerOptions, Offered, offer } from '../handlers.js';
import { Encoded, encodePayload } from '../payload.js';
import { sendExceptionsInKind } from './exceptions.js';
import { preparePushing, sendFrame, type WsClient } from './push.js';

/** The options of Nest's `WsAdapter`, and these. */
export type NsonWsOptions = NonNullable<ConstructorParameters<typeof WsAdapter>[1]> &
  HandlerOptions & {
    /** The largest frame that a client may send, unless a gateway sets `maxPayload`. Default: 1 MiB. */
    maxBytes?: number;
    /** Told of each bad frame, which otherwise only its sender learns of. */
    onError?: OnError;
  };

type Handler = NonNullable<ReturnType<Bind[1]['get']>>;
type Bind = Parameters<WsAdapter['bindMessageHandler']>;

interface MessageEvent {
  readonly target: WsClient;
  readonly data: string | Uint8Array | ArrayBuffer;
}

/** Nest's `WsAdapter`, which also takes binary frames, each an NSON map `{ event, data }`, and answers them in kind. */
export class NsonWsAdapter extends WsAdapter {
  readonly #options: NsonWsOptions;
  readonly #maxBytes: number;
  readonly #report: OnError;
  /** Gateways that share a path each see every frame, and only one of them is to complain. */
  readonly #refused = new WeakSet<object>();
  /** Frames wait for the start-up check, and reach no handler if it fails. */
  readonly #starting: Promise<unknown>;
  #isReady = false;
  #failure: unknown;

  constructor(app?: INestApplicationContext | object, options: NsonWsOptions = {}) {
    super(app, options);
    this.#options = options;
    this.#maxBytes = maxBytesFrom({
      ...options,
      maxBytes: options.maxBytes ?? (options as { maxPayload?: number }).maxPayload,
    });
    this.#report = reporter(new Logger(NsonWsAdapter.name), options.onError);
    sendExceptionsInKind();
    this.#starting = decodeForHandlers(WsContextCreator)
      .then(preparePushing)
      .then(
        () => {
          this.#isReady = true;
        },
        (error) => {
          this.#failure = error;
          this.#report(error, 'start-up');
        },
      );
  }

  /** @internal */
  override create(port: number, options?: Parameters<WsAdapter['create']>[1]): unknown {
    if (this.#failure) throw this.#failure;
    return super.create(port, { maxPayload: this.#maxBytes, ...options });
  }

  /** @internal */
  override bindMessageHandler(message: MessageEvent, handlers: Bind[1], transform: Bind[2]): Observable<unknown> {
    const { target: client, data: frame } = message;
    if (this.#failure) return sendFailure(client, INTERNAL_FAILURE, undefined);
    if (!this.#isReady)
      return from(this.#starting).pipe(mergeMap(() => this.bindMessageHandler(message, handlers, transform)));
    if (typeof frame === 'string') {
      const get = (event: string): Handler | undefined => this.#takingText(handlers.get(event));
      return super.bindMessageHandler(message, { get } as Bind[1], transform);
    }

    let event: string | undefined;
    const refuse = (error: NsonError): Observable<never> => {
      if (this.#refused.has(frame)) return EMPTY;
      this.#refused.add(frame);
      // Anyone can send bad frames, so they go to no log unless the app asks for them.
      if (this.#options.onError) this.#report(error, event ?? 'a frame');
      return sendFailure(client, failureOf(error), event);
    };
    let payload: Offered;
    try {
      const envelope = readEnvelope(toBytes(frame));
      event = entryOf(envelope, 'event', string);
      payload = offer(envelope.data ?? NO_DATA, { kind: 'frame', options: this.#options, refuse });
    } catch (thrown) {
      return refuse(thrown as NsonError);
    }
    const asked = event;
    const handler = handlers.get(asked);
    if (!handler) return EMPTY;
    return defer(() => transform(handler.callback(payload, asked))).pipe(
      mergeMap((result) =>
        result instanceof Encoded
          ? sending(client, writeEnvelope({ event: result.event ?? asked }, result.bytes))
          : EMPTY,
      ),
      catchError((error) => {
        this.#report(error, asked);
        return sendFailure(client, INTERNAL_FAILURE, asked);
      }),
    );
  }

  /** The handler for Nest's own adapter to call with the data that it has parsed. What it returns goes out as JSON. */
  #takingText(handler: Handler | undefined): Handler | undefined {
    if (!handler) return undefined;
    const refuse = (error: NsonError): Observable<unknown> => {
      if (this.#options.onError) this.#report(error, handler.message);
      return of({ event: 'exception', data: { ...failureOf(error), cause: { pattern: handler.message } } });
    };
    const terms = { kind: 'frame', options: this.#options, refuse } as const;
    return { ...handler, callback: (json, ...rest) => handler.callback(new Offered({ json }, terms), ...rest) };
  }
}

/** Completes when the frame has left, so that Nest's limit on open messages also holds back a client that does not read. */
function sending(client: WsClient, frame: Uint8Array): Observable<never> {
  return new Observable((subscriber) => sendFrame(client, frame, () => subscriber.complete()));
}

function sendFailure(client: WsClient, failure: Failure, event: string | undefined): Observable<never> {
  return sending(
    client,
    writeEnvelope(
      { event: 'exception' },
      encodePayload({ ...failure, cause: event === undefined ? undefined : { pattern: event } }),
    ),
  );
}
