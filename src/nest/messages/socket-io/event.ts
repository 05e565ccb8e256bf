import type { MessageMappingProperties } from '@nestjs/websockets';
import { delay, EMPTY, map, type Observable, ReplaySubject, share } from 'rxjs';
import { toBytes } from '../../../wire/input.js';
import { asBuffer } from '../../as-buffer.js';
import { objectsIn } from '../../contents.js';
import { toPropertyJson } from '../../outbound/encode.js';
import { Delivery, type Terms } from '../delivery.js';
import { checkSize } from '../envelope.js';
import type { Gate } from '../gateway/gate.js';
import { Encoded, encodePayload } from '../payload.js';
import type { IoTarget } from './push.js';

/** Answers a client that has asked for an acknowledgement. Only the first call counts. */
export type Ack = (...answers: unknown[]) => void;

/** One handler, bound to one client. */
export interface Binding {
  readonly socket: IoTarget & { emit(event: string, data: unknown): unknown };
  readonly handler: MessageMappingProperties;
  readonly gate: Gate;
  readonly maxBytes: number;
  transform(result: unknown): Observable<unknown>;
}

/** A result as Nest's own adapter is to send it. */
function sendable(result: unknown): unknown {
  if (!(result instanceof Encoded)) return result;
  const data = asBuffer(result.bytes);
  return result.event ? { event: result.event, data } : data;
}

/** The least that an argument took on the wire. socket.io hands on JSON only once it is parsed. */
function sizeOf(data: unknown): number {
  let size = 0;
  for (const object of objectsIn([data])) {
    if (ArrayBuffer.isView(object)) size += object.byteLength;
    else if (!Array.isArray(object)) size += Object.keys(object).join('').length;
    for (const part of ArrayBuffer.isView(object) ? [] : Object.values(object)) {
      if (!ArrayBuffer.isView(part)) size += typeof part === 'string' ? part.length : 1;
    }
  }
  return size;
}

/** Calls the handler of one event, and gives its results for Nest's own adapter to send. */
export function handleEvent(binding: Binding, data: unknown, ack: Ack | undefined): Observable<unknown> {
  const { socket, handler, gate, maxBytes, transform } = binding;
  const event: string = handler.message;

  function fail(exception: unknown): Observable<never> {
    if (delivery.isText) socket.emit('exception', exception);
    else {
      socket.emit('exception', asBuffer(encodePayload(exception)));
      // Not as bytes, so that a client cannot take it for the result.
      ack?.(toPropertyJson(exception, undefined, { options: {} }));
    }
    return EMPTY;
  }

  /** A handler may call it from a timer, where a throw would end the process. */
  const showingAck = (show: (answer: unknown) => unknown): Ack | undefined =>
    ack &&
    ((...answers) => {
      try {
        ack(...answers.map((answer) => sendable(show(answer))));
      } catch (error) {
        fail(gate.fault(error, event));
      }
    });

  const isAcknowledged = ack !== undefined && !handler.isAckHandledManually;
  const admitted = new ReplaySubject<void>(1);
  const bytes = ArrayBuffer.isView(data) || data instanceof ArrayBuffer ? toBytes(data as Uint8Array) : undefined;
  const terms: Terms = {
    kind: 'frame',
    options: gate.options,
    refuse: (error) => fail(gate.refusal(error, event)),
    fail,
    // Nest drops any other result, so it need not be one that can be sent.
    open: (result) => (isAcknowledged || (result as { event?: unknown } | undefined)?.event ? result : undefined),
    event: { bytes, showingAck, admitted: () => admitted.next(), checkSize: () => checkSize(sizeOf(data), maxBytes) },
  };
  const delivery: Delivery = new Delivery(terms, { json: data });
  const handle = (): Observable<unknown> => transform(handler.callback(undefined, ack, delivery)).pipe(map(sendable));
  // Nest unsubscribes when the client leaves. Without us, an event that it has taken still reaches its handler.
  const untilHandled = share({ resetOnRefCountZero: () => admitted.pipe(delay(0)) });
  return gate.pass(() => gate.watch(event, handle, fail), fail).pipe(untilHandled);
}
