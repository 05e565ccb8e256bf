import { Logger } from '@nestjs/common';
import { NestApplicationContext } from '@nestjs/core';
import { catchError, defer, from, mergeMap, type Observable } from 'rxjs';
import type { NsonError } from '../../../errors/error.js';
import { takesFrames } from '../../host/metadata.js';
import { unsupported } from '../../host/patch.js';
import { addTransport, type Transport } from '../../pipeline.js';
import { checkRules, checkTypes } from '../../start-up.js';
import type { HandlerOptions } from '../delivery.js';
import { type Failure, failureOf, INTERNAL_FAILURE, type OnError, reporter } from '../failure.js';
import { messages, takeBindings } from '../transport.js';
import { answeringInKind } from './exceptions.js';
import { preparePushing } from './pushing.js';

/** The options that both adapters have. */
export interface GatewayOptions extends HandlerOptions {
  /** Told of each bad message, which otherwise only its sender learns of. */
  onError?: OnError;
}

/** The data of the event `exception`, which names the event that failed as Nest's own does. */
export type Exception = Failure & { cause?: { pattern: string } };

const exceptionOf = (failure: Failure, pattern?: string): Exception => ({
  ...failure,
  cause: pattern === undefined ? undefined : { pattern },
});

const adapters = new WeakSet<object>();

const gateways: Transport = {
  ...messages,
  carries: ({ callback }, config) => takesFrames(callback) && adapters.has(config.getIoAdapter()),
  filters: (filters, instances) => messages.filters(answeringInKind(filters, instances), instances),
};

/** Stands between an adapter and its handlers. Messages wait for the start-up check, and reach no handler if it fails. */
export class Gate {
  readonly #report: OnError;
  readonly #starting: Promise<unknown>;
  #isReady = false;
  #failure: unknown;

  constructor(
    adapter: object,
    app: object | undefined,
    readonly options: GatewayOptions,
  ) {
    if (app && 'useWebSocketAdapter' in app && !(app instanceof NestApplicationContext)) {
      throw unsupported('the app runs on another copy of @nestjs/core');
    }
    this.#report = reporter(new Logger(adapter.constructor.name), options.onError);
    adapters.add(adapter);
    addTransport(gateways);
    this.#starting = preparePushing().then(
      () => {
        this.#isReady = true;
      },
      (error) => {
        this.#failure = error;
        this.#report(error, 'start-up');
      },
    );
  }

  /**
   * Throws for a wrong type among the handlers that Nest has just set up. Nest does not wait for an adapter, so what only
   * class-transformer can tell is reported when that has loaded.
   */
  check(): void {
    if (this.#failure) throw this.#failure;
    for (const binding of takeBindings(({ handler }) => takesFrames(handler.callback))) {
      checkTypes(binding.handler);
      this.#starting.then(() => checkRules(binding)).catch((error) => this.#report(error, 'start-up'));
    }
  }

  /** Runs `handle` once the start-up check has passed, or else `fail`. */
  pass(handle: () => Observable<unknown>, fail: (exception: Exception) => Observable<unknown>): Observable<unknown> {
    if (this.#failure) return fail(INTERNAL_FAILURE);
    return this.#isReady ? handle() : from(this.#starting).pipe(mergeMap(() => this.pass(handle, fail)));
  }

  /** Runs `handle`, and then `fail` for an error that no exception filter has taken. */
  watch(
    event: string,
    handle: () => Observable<unknown>,
    fail: (exception: Exception) => Observable<unknown>,
  ): Observable<unknown> {
    return defer(handle).pipe(catchError((error) => fail(this.fault(error, event))));
  }

  /** What the sender of a bad message is told. Anyone can send one, so it goes to no log unless the app asks. */
  refusal(error: NsonError, event?: string): Exception {
    if (this.options.onError) this.#report(error, event ?? 'a frame');
    return exceptionOf(failureOf(error), event);
  }

  /** Reports an error of the server's own, of which the client learns no detail. */
  fault(error: unknown, event: string): Exception {
    this.#report(error, event);
    return exceptionOf(INTERNAL_FAILURE, event);
  }
}
