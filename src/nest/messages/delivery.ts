import type { NsonError } from '../../errors/error.js';
import { parse } from '../inbound/parse.js';

/** How payloads reach handlers. */
export interface HandlerOptions {
  /** Whether to run the validators that no `ValidationPipe` runs. Default: true. */
  validate?: boolean;
  /** The estimated bytes that one payload may become. Default: as in the core. */
  maxMemory?: number;
}

/** An event of socket.io, which carries bytes without us too. Only the handler tells whether they are NSON. */
export interface IoEvent {
  /** The event's argument, if that is bytes. */
  readonly bytes: Uint8Array | undefined;
  /** Throws if it is too large for a handler with a layout. */
  checkSize(): void;
  /** Is told when the guards have passed. */
  admitted(): void;
  /** The acknowledgement for the handler, which sends what `show` makes of each answer. */
  showingAck(show: (answer: unknown) => unknown): unknown;
}

/** What a transport wants done with one payload. */
export interface Terms {
  /** An event has no answer. A frame's answer may be `{ event, data }`, and a null is none. */
  readonly kind: 'event' | 'request' | 'frame';
  readonly options: HandlerOptions;
  readonly event?: IoEvent;
  /** Answers a bad payload, as an exception filter would. */
  refuse(error: NsonError): unknown;
  /** Sends a gateway's `exception` as NSON. */
  fail?(exception: unknown): void;
  /** Takes the data out of a result that also says how it is to be sent. */
  open?(result: unknown): unknown;
}

/**
 * A transport passes this after Nest's own arguments, so that the pipeline knows the call as one of ours. The transport
 * leaves the payload's own argument empty and the pipeline fills it in, so no handler can get an unchecked payload.
 */
export class Delivery {
  /** Whether answers go out as JSON. So they do on socket.io for a handler that takes bytes as they are. */
  isText: boolean;
  /** The payload as far as the pipeline has taken it, and at last the handler's value. */
  data: unknown;
  /** The dynamic value that NSON was read as. */
  exact: unknown;
  /** Why the payload cannot be read. The guards run first. */
  failure: unknown;

  /** `payload` is the bytes of NSON, or what Nest's own adapter has read. */
  constructor(
    readonly terms: Terms,
    payload: { readonly bytes: Uint8Array } | { readonly json: unknown },
  ) {
    this.isText = 'json' in payload;
    if ('json' in payload) this.data = payload.json;
    else this.read(payload.bytes);
  }

  read(bytes: Uint8Array): void {
    this.isText = false;
    try {
      ({ data: this.data, exact: this.exact } = parse(bytes, { maxMemory: this.terms.options.maxMemory }));
    } catch (thrown) {
      this.failure = thrown;
    }
  }
}
