import { Logger } from '@nestjs/common';
import { WsContextCreator } from '@nestjs/websockets/context/ws-context-creator.js';
import { catchError, defer, from, mergeMap, type Observable } from 'rxjs';
import type { NsonError } from '../../../errors/error.js';
import { type Failure, failureOf, INTERNAL_FAILURE, type OnError, reporter } from '../failure.js';
import { decodeForHandlers } from '../handlers.js';
import { type HandlerOptions } from '../offered.js';
import { sendExceptionsInKind } from './exceptions.js';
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

/** Stands between an adapter and its handlers. Messages wait for the start-up check, and reach no handler if it fails. */
export class Gate {
  readonly #report: OnError;
  readonly #starting: Promise<unknown>;
  #isReady = false;
  #failure: unknown;

  constructor(
    name: string,
    readonly options: GatewayOptions,
  ) {
    this.#report = reporter(new Logger(name), options.onError);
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

  /** Throws what the start-up check has found so far. */
  check(): void {
    if (this.#failure) throw this.#failure;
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
