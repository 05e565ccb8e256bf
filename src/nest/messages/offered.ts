import type { ExecutionContext } from '@nestjs/common';
import type { Observable } from 'rxjs';
import type { NsonError } from '../../errors/error.js';
import { Argument, type Source } from './arguments.js';
import { signatureOf } from './signature.js';

/** How payloads reach handlers. */
export interface HandlerOptions {
  /** Whether to run class-validator on a payload whose handler has no `ValidationPipe` of its own. Default: true. */
  validate?: boolean;
  /** The estimated bytes that one payload may become. Default: 64 MiB plus 48 times its length. */
  maxMemory?: number;
}

/** An event of socket.io, which carries bytes without us too. Only the handler tells whether they are NSON. */
export interface IoEvent {
  /** The argument as it came, for a handler without a layout. */
  readonly data: unknown;
  /** Throws if it is too large for a handler with a layout. */
  checkSize(): void;
  /** Is told when the guards and the validation have passed. */
  admitted(): void;
  /** The acknowledgement for the handler, which sends what `show` makes of each answer. */
  showingAck(show: (answer: unknown) => unknown): unknown;
}

/** What a transport wants done with one payload. */
export interface Offer {
  /** An event has no answer. A frame's answer may be `{ event, data }`, and a null is none. */
  readonly kind: 'event' | 'request' | 'frame';
  readonly options: HandlerOptions;
  readonly event?: IoEvent;
  /** Takes the place of the handler when the payload is bad. */
  refuse(error: NsonError): Observable<unknown>;
  /** Sends a gateway's `exception` as NSON. */
  fail?(exception: unknown): void;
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

  /** Whether answers go out as JSON. So they do on socket.io for a handler that takes bytes as they are. */
  get isText(): boolean {
    if ('json' in this.#source) return true;
    if (!this.terms.event) return false;
    const signature = this.#latest?.signature;
    return !signature || (signature.takesPayload && !signature.hasLayout && !signature.responseType);
  }

  /** The payload for the handler of `context`. An exception filter's context names none, nor does a provider. */
  argument(context?: ExecutionContext, index = 0): Argument {
    const signature = context?.getHandler() ? signatureOf(context, index) : undefined;
    if (this.#latest && !signature) return this.#latest;
    const { event, options } = this.terms;
    const source = event && !signature?.hasLayout ? { json: event.data } : this.#source;
    this.#latest = new Argument(source, { maxMemory: options.maxMemory }, signature, event !== undefined);
    return this.#latest;
  }
}
