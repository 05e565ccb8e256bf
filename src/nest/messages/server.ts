import { setImmediate as nextTurn } from 'node:timers/promises';
import { Logger } from '@nestjs/common';
import type { CustomTransportStrategy, MessageHandler, MsPattern, Transport, WritePacket } from '@nestjs/microservices';
import { RpcException, Server } from '@nestjs/microservices';
import * as rx from 'rxjs';
import { dynamic, type NsonValue, toValue } from '../../api/dynamic/index.js';
import { deserialize, serialize } from '../../api/serialize.js';
import { NsonError } from '../../errors/error.js';
import { checkOptions } from '../../layout/option-names.js';
import { string } from '../../layout/scalars.js';
import { u32 } from '../../types/numbers.js';
import { Delivery, type HandlerOptions, type Terms } from './delivery.js';
import { Dispatcher } from './dispatch.js';
import { checkSize, entryOf, maxBytesFrom, NO_DATA, writeEnvelope } from './envelope.js';
import { type Failure, failureOf, INTERNAL_FAILURE, type OnError, reporter } from './failure.js';
import type { Incoming, Listen, Listener, Request, Sending, ServerLink, Status } from './link.js';
import { addListener, openRecord } from './link.js';
import { Encoded, encodePayload } from './payload.js';

/** What every server takes, besides the address of its transport. */
export interface ServerOptions extends HandlerOptions {
  /** The largest message, in and out. Default: 1 MiB. */
  maxBytes?: number;
  /** Told of each bad message and each failure of the connection. Default: Nest's logger. */
  onError?: OnError;
  /** Whether `close` stops taking messages and then waits for the handlers that are running. Default: false. */
  gracefulShutdown?: boolean;
  /** How long it waits at most, in milliseconds. Default: 10,000. */
  gracePeriod?: number;
}

const OPTIONS = ['maxBytes', 'maxMemory', 'validate', 'onError', 'gracefulShutdown', 'gracePeriod'];
const NO_HANDLER: Failure = { status: 'error', message: 'No handler has this pattern' };
const CLOSING: Failure = { status: 'error', message: 'The server is closing' };
/** Node runs a timer with a longer delay at once. */
export const LONGEST_TIMER: number = 2 ** 31 - 1;
/** As in Nest, a message without bytes is the empty string. */
const EMPTY_TEXT = serialize('', { type: string });

/** One result of a handler, as it is sent. */
type Response = { bytes?: Uint8Array; sending?: Sending };

/** A Nest microservice that speaks NSON over any link. */
export class NsonServer extends Server<Record<Status, () => void>, Status> implements CustomTransportStrategy {
  readonly #listen: Listen;
  readonly #options: ServerOptions;
  readonly #maxBytes: number;
  readonly #report: OnError;
  readonly #closing = new rx.Subject<void>();
  readonly #listeners = new rx.ReplaySubject<Listener>();
  readonly #handlers = new Map<string, MessageHandler[]>();
  readonly #dispatcher = new Dispatcher();
  /** The events that are being handled, and the requests that still lack their last reply. */
  readonly #running = new Set<Promise<unknown>>();
  #starting: AbortController | undefined;
  #link: ServerLink | undefined;

  /** @internal `names` are the options of the transport. */
  constructor(transport: Transport, listen: Listen, options: ServerOptions, names: string[]) {
    super();
    checkOptions(options, [...names, ...OPTIONS]);
    this.transportId = transport;
    this.#listen = listen;
    this.#options = options;
    this.#maxBytes = maxBytesFrom(options);
    this.#report = reporter(new Logger(new.target.name), options.onError);
  }

  /** @internal Nest would chain the event handlers of one pattern, but each can have its own queue. */
  override addHandler(pattern: MsPattern, handler: MessageHandler, isEvent?: boolean, extras?: object): void {
    const route = this.normalizePattern(pattern);
    const earlier = (isEvent && this.#handlers.get(route)) || [];
    this.#handlers.set(route, [...earlier, handler]);
    this.#dispatcher.add(handler);
    this.messageHandlers.delete(route);
    super.addHandler(pattern, handler, isEvent, extras);
  }

  /** Nest calls this to start the server. */
  async listen(callback: (error?: unknown) => void): Promise<void> {
    this.#starting = new AbortController();
    const { signal } = this.#starting;
    try {
      await this.#dispatcher.prepare();
      const link = await this.#listen({
        handlers: this.#handlers,
        listeners: this.#listeners,
        signal,
        maxBytes: this.#maxBytes,
        event: (event, payload, handlers) => this.#track(this.#event(event, payload, handlers)),
        request: (request) => this.#track(this.#request(request)),
        report: (error, source = 'the connection') => this.#report(error, source),
        status: (status) => this._status$.next(status),
      });
      if (signal.aborted) await link.close();
      signal.throwIfAborted();
      this.#link = link;
    } catch (thrown) {
      return callback(thrown);
    }
    this._status$.next('connected');
    callback();
  }

  /** Fails the requests that are still open, after the grace period if there is one, and disconnects. */
  async close(): Promise<void> {
    this.#starting?.abort(new Error(CLOSING.message));
    const link = this.#link;
    if (!link) return;
    const { gracefulShutdown, gracePeriod = 10_000 } = this.#options;
    if (gracefulShutdown) {
      const finished = this.#finish(link).catch((error) => this.#report(error, 'the connection'));
      await rx.firstValueFrom(rx.race(finished, rx.timer(Math.min(gracePeriod, LONGEST_TIMER))));
    }
    if (this.#link !== link) return;
    this.#link = undefined;
    this.#closing.next();
    await nextTurn();
    await link.close();
    this._status$.next('disconnected');
  }

  /** Listens to `'connected'` or `'disconnected'`, or to an event of the transport's own library, such as `'error'`. */
  on(event: string, callback: (...args: never[]) => void): void {
    addListener(this.status, this.#listeners, [event, callback] as Listener);
  }

  /** The server or connection of the transport's own library. */
  unwrap<Native>(): Native {
    if (!this.#link) throw new Error('The microservice is not listening');
    return this.#link.native as Native;
  }

  async #finish(link: ServerLink): Promise<void> {
    await link.stop();
    while (this.#running.size > 0) await Promise.all(this.#running);
  }

  #track(work: Promise<unknown>): Promise<unknown> {
    const tracked: Promise<unknown> = work.then(() => this.#running.delete(tracked));
    this.#running.add(tracked);
    return tracked;
  }

  #event(event: Incoming, bytes: Uint8Array, handlers: MessageHandler[] | undefined): Promise<unknown> {
    if (!handlers) throw new Error(NO_HANDLER.message);
    const report = (error: unknown): void => this.#report(error, event.source);
    const refuse = (error: NsonError): rx.Observable<unknown> => {
      // An empty message is how a retained one is cleared, so it is nobody's mistake.
      if (bytes.length > 0) report(error);
      return rx.of(undefined);
    };
    const terms: Terms = { kind: 'event', options: this.#options, refuse };
    const run = (handler: MessageHandler): rx.Observable<unknown> =>
      this.#run(handler, event, new Delivery(terms, { bytes: bytes.length > 0 ? bytes : EMPTY_TEXT }));
    return Promise.all(handlers.map((handler) => run(handler).forEach(rx.noop).catch(report)));
  }

  #request(request: Request): Promise<void> {
    const { pattern, source, envelope, size, reply, abandoned = rx.NEVER } = request;
    const id = toValue(entryOf(envelope, 'id', u32), { type: u32 });
    const refuse = (error: NsonError): rx.Observable<never> => {
      this.#report(error, source);
      return rx.throwError(() => new RpcException(failureOf(error)));
    };
    let sending: Sending = {};
    const open = (result: unknown): unknown => {
      const [data, how] = openRecord(result);
      sending = how;
      return data;
    };
    const results = rx.defer(() => {
      checkSize(size, this.#maxBytes);
      const [handler] = this.#handlers.get(pattern) ?? [];
      if (!handler || handler.isEventHandler) return rx.throwError(() => NO_HANDLER);
      const terms: Terms = { kind: 'request', options: this.#options, refuse, open };
      return this.#run(handler, request, new Delivery(terms, { bytes: envelope.data ?? NO_DATA }));
    });
    const closing = this.#closing.pipe(rx.mergeMap(() => rx.throwError(() => CLOSING)));
    const failed = new rx.Subject<void>();
    const responses = results.pipe(
      rx.map((result): Response => ({ bytes: bytesOf(result), sending })),
      rx.takeUntil(rx.merge(abandoned, failed, closing)),
    );
    let hasFailed = false;
    return new Promise((resolve) => {
      this.send(responses, async (packet) => {
        try {
          if (!hasFailed) await reply(this.#replyOf(packet, id, source), packet.response?.sending);
        } catch (err) {
          // This reply cannot be sent, so the caller gets an error in place of it and of all later ones.
          hasFailed = true;
          failed.next();
          await reply(this.#replyOf({ err }, id, source)).catch((error) => this.#report(error, source));
        }
        if (packet.isDisposed) resolve();
      });
    });
  }

  #replyOf({ err, response, isDisposed = false }: WritePacket<Response>, id: NsonValue, source: string): Uint8Array {
    if (err === undefined) return writeEnvelope({ id, done: isDisposed }, response?.bytes, this.#maxBytes);
    try {
      if (err instanceof Error) this.#report(err, source);
      const error = deserialize(dynamic, encodePayload(shownOf(err)));
      return writeEnvelope({ id, done: true, error }, undefined, this.#maxBytes);
    } catch (thrown) {
      this.#report(thrown, source);
      return writeEnvelope({ id, done: true, error: { ...INTERNAL_FAILURE } });
    }
  }

  #run(handler: MessageHandler, { pattern, context }: Incoming, delivery: Delivery): rx.Observable<unknown> {
    // Nest's processing hooks are where tracing tools open and end their spans.
    return new rx.Observable((subscriber) => {
      const run = async (): Promise<void> => {
        subscriber.add(() => this.onProcessingEndHook?.(this.transportId as Transport, context));
        const result = this.#dispatcher.dispatch(handler, pattern, delivery, context);
        this.transformToObservable(Promise.resolve(result)).subscribe(subscriber);
      };
      const started = this.onProcessingStartHook(this.transportId as Transport, context, run);
      Promise.resolve(started).catch((error) => subscriber.error(error));
    });
  }
}

/** An exception filter can give a result too, which then is not encoded yet. */
function bytesOf(result: unknown): Uint8Array | undefined {
  if (result === undefined) return undefined;
  return result instanceof Encoded ? result.bytes : encodePayload(result);
}

/** What the caller may learn of an error. Nest's filters have turned those of handlers into plain values. */
function shownOf(error: unknown): unknown {
  if (error instanceof RpcException) return error.getError();
  if (error instanceof NsonError && error.code === 'LIMIT_EXCEEDED') return failureOf(error);
  return error instanceof Error ? INTERNAL_FAILURE : error;
}
