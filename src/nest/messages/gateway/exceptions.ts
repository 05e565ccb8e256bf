// Nest's default filter, and each filter that extends it, would answer a binary message with JSON or with nothing.
import { BadRequestException } from '@nestjs/common';
import { BaseWsExceptionFilter, WsException } from '@nestjs/websockets';
import type { Filter } from '../../pipeline.js';
import { INTERNAL_FAILURE } from '../failure.js';
import { deliveryIn } from '../transport.js';

type Send = (data: unknown) => void;

/** How to answer the binary message whose filter is running. A filter that waits for something is known by its exception. */
let running: Send | undefined;
const senders = new WeakMap<object, Send>();

/** What a `ValidationPipe` throws is the client's mistake, which Nest would call an internal error. */
function forTheClient(exception: unknown): unknown {
  if (!(exception instanceof BadRequestException)) return exception;
  const { message = exception.message } = exception.getResponse() as { message?: unknown };
  return new WsException({ status: 'error', message: [message].flat().join('; ') });
}

const adapted = new WeakSet<object>();

function answerInKind(filter: BaseWsExceptionFilter): void {
  if (adapted.has(filter)) return;
  adapted.add(filter);
  const { handleError } = filter;
  filter.handleError = (client, exception, cause) => {
    const fail = running ?? senders.get(exception as object);
    if (!fail) return handleError.call(filter, client, exception, cause);
    function emit(_event: 'exception', data: unknown): void {
      try {
        fail?.(data);
      } catch {
        fail?.(INTERNAL_FAILURE);
      }
    }
    handleError.call(filter, { emit }, forTheClient(exception), { pattern: cause?.pattern ?? '', data: undefined });
  };
}

const noting = ({ func, exceptionMetatypes }: Filter): Filter => ({
  exceptionMetatypes,
  func(thrown, host) {
    const delivery = deliveryIn(host);
    const fail = delivery?.isText === false ? delivery.terms.fail : undefined;
    if (fail && Object(thrown) === thrown) senders.set(thrown as object, fail);
    running = fail;
    try {
      return func(thrown, host);
    } finally {
      running = undefined;
    }
  },
});

/** Gives a gateway's handler Nest's default filter as its last resort, and makes each such filter answer in kind. */
export function answeringInKind(filters: Filter[], instances: unknown[]): Filter[] {
  const lastResort = new BaseWsExceptionFilter();
  for (const one of [lastResort, ...instances]) if (one instanceof BaseWsExceptionFilter) answerInKind(one);
  return [{ exceptionMetatypes: [], func: lastResort.catch.bind(lastResort) }, ...filters].map(noting);
}
