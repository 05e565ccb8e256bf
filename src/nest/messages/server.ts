import { setImmediate as nextTurn } from 'node:timers/promises';
import { Logger } from '@nestjs/common';
import {
  type BaseRpcContext,
  type CustomTransportStrategy,
  type MessageHandler,
  RpcException,
  Server,
  type Transport,
  type WritePacket,
} from '@nestjs/microservices';
import {
  BehaviorSubject,
  defer,
  filter,
  finalize,
  firstValueFrom,
  map,
  mergeMap,
  NEVER,
  Observable,
  of,
  ReplaySubject,
  Subject,
  takeUntil,
  throwError,
  timeout,
} from 'rxjs';
import { dynamic, type NsonValue, toValue } from '../../api/dynamic/index.js';
import { deserialize, serialize } from '../../api/serialize.js';
import { NsonError } from '../../errors/error.js';
import { string } from '../../layout/scalars.js';
import { u32 } from '../../types/numbers.js';
import { dispatch, prepareDispatch } from './dispatch.js';
import { checkSize, entryOf, maxBytesFrom, NO_DATA, writeEnvelope } from './envelope.js';
import { type Failure, failureOf, INTERNAL_FAILURE, type OnError, reporter } from './failure.js';
import { offer } from './handlers.js';
import type { Listen, Request, Sending, ServerLink, Status } from './link.js';
import { type HandlerOptions, type Offered } from './offered.js';
import { Encoded, encodePayload } from './payload.js';
import { openRecord } from './records.js';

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

const NO_HANDLER: Failure = { status: 'error', message: 'No handler has this pattern' };
const CLOSING: Failure = { status: 'error', message: 'The server is closing' };
const LONGEST_TIMER = 2 ** 31 - 1;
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
  readonly #closing = new Subject<void>();
  readonly #listeners = new ReplaySubject<[string, (...args: unknown[]) => void]>();
  /** How many events are being handled, and how many requests still lack their last reply. */
  readonly #running = new BehaviorSubject(0);
  #starting: AbortController | undefined;
  #connection: ServerLink | undefined;

  /** @internal */
  constructor(transport: Transport, listen: Listen, options: ServerOptions) {
    super();
    this.transportId = transport;
    this.#listen = listen;
    this.#options = options;
    this.#maxBytes = maxBytesFrom(options);
    this.#report = reporter(new Logger(new.target.name), options.onError);
  }

  /** Nest calls this to start the server. */
  async listen(callback: (error?: unknown) => void): Promise<void> {
    this.#starting = new AbortController();
    const { signal } = this.#starting;
    try {
      await prepareDispatch();
      const connection = await this.#listen({
        routes: [...this.getHandlers()].map(([pattern, { isEventHandler, extras }]) => ({
          pattern,
          answers: !isEventHandler,
          queue: extras?.queue,
          qos: extras?.qos,
        })),
        listeners: this.#listeners,
        signal,
        maxBytes: this.#maxBytes,
        event: (route, payload, context, source = route) => this.#event(route, payload, context, source),
        request: (request) => this.#request(request),
        report: this.#report,
        status: (status) => this._status$.next(status),
      });
      if (signal.aborted) await connection.close();
      signal.throwIfAborted();
      this.#connection = connection;
    } catch (thrown) {
      return callback(thrown);
    }
    this._status$.next('connected');
    callback();
  }

  /** Fails the requests that are still open, after the grace period if there is one, and disconnects. */
  async close(): Promise<void> {
    this.#starting?.abort(new Error(CLOSING.message));
    const connection = this.#connection;
    if (!connection) return;
    const { gracefulShutdown, gracePeriod = 10_000 } = this.#options;
    if (gracefulShutdown) {
      const idle = defer(() => connection.stop()).pipe(
        mergeMap(() => this.#running),
        filter((count) => count === 0),
      );
      const limit = timeout({ first: Math.min(gracePeriod, LONGEST_TIMER), with: () => of(0) });
      await firstValueFrom(idle.pipe(limit)).catch((error) => this.#report(error, 'the connection'));
    }
    if (this.#connection !== connection) return;
    this.#connection = undefined;
    this.#closing.next();
    await nextTurn();
    await connection.close();
    this._status$.next('disconnected');
  }

  /** Calls back each time the status becomes `'connected'` or `'disconnected'`, as `event` names. */
  on<Key extends Status>(event: Key, callback: () => void): void;
  /** Listens to an event of the transport's own library, such as `'reconnect'`. */
  on(event: string, callback: (...args: never[]) => void): void;
  on(event: string, callback: () => void): void {
    if (event !== 'connected' && event !== 'disconnected') this.#listeners.next([event, callback]);
    else this.status.pipe(filter((status) => status === event)).subscribe(() => callback());
  }

  /** The server or connection of the transport's own library. */
  unwrap<Native>(): Native {
    if (!this.#connection) throw new Error('The microservice is not listening');
    return this.#connection.native as Native;
  }

  #event(route: string, bytes: Uint8Array, context: BaseRpcContext, source: string): void {
    const handler = this.getHandlers().get(route);
    if (!handler) throw new Error(NO_HANDLER.message);
    const refuse = (error: NsonError): Observable<unknown> => {
      // An empty message is how a retained one is cleared, so it is nobody's mistake.
      if (bytes.length > 0) this.#report(error, source);
      return of(undefined);
    };
    const payload = offer(bytes.length > 0 ? bytes : EMPTY_TEXT, { kind: 'event', options: this.#options, refuse });
    this.#count(1);
    this.#run(handler, route, payload, context)
      .pipe(finalize(() => this.#count(-1)))
      .subscribe({ error: (error) => this.#report(error, source) });
  }

  #count(change: number): void {
    this.#running.next(this.#running.value + change);
  }

  #request({ route, source = route, envelope, size, context, reply, abandoned = NEVER }: Request): void {
    const id = toValue(entryOf(envelope, 'id', u32), { type: u32 });
    const refuse = (error: NsonError): Observable<never> => {
      this.#report(error, source);
      return throwError(() => new RpcException(failureOf(error)));
    };
    let sending: Sending = {};
    const open = (result: unknown): unknown => {
      const [data, how] = openRecord(result);
      sending = how;
      return data;
    };
    const results = defer(() => {
      checkSize(size, this.#maxBytes);
      const handler = this.getHandlers().get(route);
      if (!handler || handler.isEventHandler) return throwError(() => NO_HANDLER);
      const payload = offer(envelope.data ?? NO_DATA, { kind: 'request', options: this.#options, refuse, open });
      return this.#run(handler, route, payload, context);
    });
    const closing = this.#closing.pipe(mergeMap(() => throwError(() => CLOSING)));
    const failed = new Subject<void>();
    const responses = results.pipe(
      map((result): Response => ({ bytes: this.#responseOf(result, id), sending })),
      takeUntil(abandoned),
      takeUntil(failed),
      takeUntil(closing),
    );
    this.#count(1);
    let hasFailed = false;
    this.send(responses, async (packet) => {
      try {
        if (!hasFailed) await reply(this.#replyOf(packet, id, source), packet.response?.sending);
      } catch (err) {
        // The broker would not take this reply, so the caller gets an error in place of it and of all later ones.
        hasFailed = true;
        failed.next();
        await reply(this.#replyOf({ err }, id, source)).catch((error) => this.#report(error, source));
      }
      if (packet.isDisposed) this.#count(-1);
    });
  }

  /** An exception filter can give a result too, which then is not encoded yet. */
  #responseOf(result: unknown, id: NsonValue): Uint8Array | undefined {
    if (result === undefined) return undefined;
    const bytes = result instanceof Encoded ? result.bytes : encodePayload(result);
    checkSize(writeEnvelope({ id, done: true }, NO_DATA).length - NO_DATA.length + bytes.length, this.#maxBytes);
    return bytes;
  }

  #replyOf({ err, response, isDisposed = false }: WritePacket<Response>, id: NsonValue, source: string): Uint8Array {
    if (err === undefined) return writeEnvelope({ id, done: isDisposed }, response?.bytes);
    try {
      if (err instanceof Error) this.#report(err, source);
      const bytes = writeEnvelope({ id, done: true, error: deserialize(dynamic, encodePayload(shownOf(err))) });
      checkSize(bytes.length, this.#maxBytes);
      return bytes;
    } catch (thrown) {
      this.#report(thrown, source);
      return writeEnvelope({ id, done: true, error: { ...INTERNAL_FAILURE } });
    }
  }

  #run(handler: MessageHandler, route: string, payload: Offered, context: BaseRpcContext): Observable<unknown> {
    // Nest's processing hooks are where tracing tools open and end their spans.
    return new Observable((subscriber) => {
      const run = async (): Promise<void> => {
        subscriber.add(() => this.onProcessingEndHook?.(this.transportId as Transport, context));
        this.transformToObservable(Promise.resolve(dispatch(handler, route, payload, context))).subscribe(subscriber);
      };
      const started = this.onProcessingStartHook(this.transportId as Transport, context, run);
      Promise.resolve(started).catch((error) => subscriber.error(error));
    });
  }
}

/** What the caller may learn of an error. Nest's filters have turned those of handlers into plain values. */
function shownOf(error: unknown): unknown {
  if (error instanceof RpcException) return error.getError();
  if (error instanceof NsonError && error.code === 'LIMIT_EXCEEDED') return failureOf(error);
  return error instanceof Error ? INTERNAL_FAILURE : error;
}
