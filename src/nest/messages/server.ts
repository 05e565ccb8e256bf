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
import { defer, filter, map, mergeMap, NEVER, Observable, of, Subject, takeUntil, throwError } from 'rxjs';
import { dynamic, type NsonValue, toValue } from '../../dynamic/index.js';
import { NsonError } from '../../errors.js';
import { u32 } from '../../layout/scalars.js';
import { deserialize } from '../../serialize.js';
import { checkSize, entryOf, maxBytesFrom, NO_DATA, writeEnvelope } from './envelope.js';
import { type Failure, failureOf, INTERNAL_FAILURE, type OnError, reporter } from './failure.js';
import { decodeForHandlers, type HandlerOptions, offer } from './handlers.js';
import type { Connection, Listen, Request, Status } from './link.js';
import { Encoded, encodePayload } from './payload.js';

/** What every server takes, besides the address of its transport. */
export interface ServerOptions extends HandlerOptions {
  /** The largest message, in and out. Default: 1 MiB. */
  maxBytes?: number;
  /** Told of each bad message and each failure of the connection. Default: Nest's logger. */
  onError?: OnError;
}

const NO_HANDLER: Failure = { status: 'error', message: 'No handler has this pattern' };
const CLOSING: Failure = { status: 'error', message: 'The server is closing' };

/** A Nest microservice that speaks NSON over any link. */
export class NsonServer extends Server<Record<Status, () => void>, Status> implements CustomTransportStrategy {
  readonly #listen: Listen;
  readonly #options: ServerOptions;
  readonly #maxBytes: number;
  readonly #report: OnError;
  readonly #closing = new Subject<void>();
  #connection: Connection | undefined;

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
    const handlers = this.getHandlers();
    const routes = [...handlers.keys()];
    try {
      await decodeForHandlers();
      this.#connection = await this.#listen({
        routes,
        requestRoutes: routes.filter((route) => !handlers.get(route)?.isEventHandler),
        maxBytes: this.#maxBytes,
        event: (route, payload, context, source = route) => this.#event(route, payload, context, source),
        request: (request) => this.#request(request),
        report: this.#report,
        status: (status) => this._status$.next(status),
      });
    } catch (thrown) {
      return callback(thrown);
    }
    this._status$.next('connected');
    callback();
  }

  /** Fails the requests that are still open, and disconnects. */
  async close(): Promise<void> {
    const connection = this.#connection;
    if (!connection) return;
    this.#connection = undefined;
    this.#closing.next();
    await nextTurn();
    await connection.close();
    this._status$.next('disconnected');
  }

  /** Calls back each time the status becomes `'connected'` or `'disconnected'`, as `event` names. */
  on<Key extends Status>(event: Key, callback: () => void): void {
    this.status.pipe(filter((status) => status === event)).subscribe(() => callback());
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
      this.#report(error, source);
      return of(undefined);
    };
    const payload = offer(bytes, { kind: 'event', options: this.#options, refuse });
    this.#run(handler, payload, context).subscribe({ error: (error) => this.#report(error, source) });
  }

  #request({ route, source = route, envelope, size, context, reply, abandoned = NEVER }: Request): void {
    const id = toValue(entryOf(envelope, 'id', u32), { type: u32 });
    const refuse = (error: NsonError): Observable<never> => {
      this.#report(error, source);
      return throwError(() => new RpcException(failureOf(error)));
    };
    const results = defer(() => {
      checkSize(size, this.#maxBytes);
      const handler = this.getHandlers().get(route);
      if (!handler || handler.isEventHandler) return throwError(() => NO_HANDLER);
      const payload = offer(envelope.data ?? NO_DATA, { kind: 'request', options: this.#options, refuse });
      return this.#run(handler, payload, context);
    });
    const closing = this.#closing.pipe(mergeMap(() => throwError(() => CLOSING)));
    const responses = results.pipe(
      map((result) => this.#responseOf(result, id)),
      takeUntil(abandoned),
      takeUntil(closing),
    );
    this.send(responses, (packet) =>
      reply(this.#replyOf(packet, id, source)).catch((error) => this.#report(error, source)),
    );
  }

  /** An exception filter can give a result too, which then is not encoded yet. */
  #responseOf(result: unknown, id: NsonValue): Uint8Array | undefined {
    if (result === undefined) return undefined;
    const bytes = result instanceof Encoded ? result.bytes : encodePayload(result);
    checkSize(writeEnvelope({ id, done: true }, NO_DATA).length - NO_DATA.length + bytes.length, this.#maxBytes);
    return bytes;
  }

  #replyOf({ err, response, isDisposed = false }: WritePacket, id: NsonValue, source: string): Uint8Array {
    if (err === undefined) return writeEnvelope({ id, done: isDisposed }, response);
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

  #run(handler: MessageHandler, payload: Uint8Array, context: BaseRpcContext): Observable<unknown> {
    // Nest's processing hooks are where tracing tools open and end their spans.
    return new Observable((subscriber) => {
      const run = async (): Promise<void> => {
        subscriber.add(() => this.onProcessingEndHook?.(this.transportId as Transport, context));
        this.transformToObservable(Promise.resolve(handler(payload, context))).subscribe(subscriber);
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
