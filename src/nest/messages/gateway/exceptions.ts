import { type ArgumentsHost, BadRequestException } from '@nestjs/common';
import { BaseWsExceptionFilter, WsException } from '@nestjs/websockets';
import { patch } from '../../patch.js';
import { INTERNAL_FAILURE } from '../failure.js';
import { binaryTermsOf } from '../handlers.js';

/**
 * Makes Nest's default filter answer a binary message with a binary one. Nest would send JSON, or nothing.
 * A filter of our own would not do, because an app's filter that extends Nest's ends in `super.catch`.
 */
export function sendExceptionsInKind(): void {
  patch(
    BaseWsExceptionFilter.prototype,
    'BaseWsExceptionFilter',
    'catch',
    (stock) =>
      function (this: BaseWsExceptionFilter, exception: unknown, host: ArgumentsHost) {
        const fail = binaryTermsOf(host.getArgs())?.fail;
        if (!fail) return stock.call(this, exception, host);
        const emit = (_event: 'exception', data: unknown): void => {
          try {
            fail(data);
          } catch {
            fail(INTERNAL_FAILURE);
          }
        };
        this.handleError({ emit }, forTheClient(exception), {
          pattern: host.switchToWs().getPattern(),
          data: undefined,
        });
      },
  );
}

/** What a `ValidationPipe` throws is the client's mistake, which Nest would call an internal error. */
function forTheClient(exception: unknown): unknown {
  if (!(exception instanceof BadRequestException)) return exception;
  const { message = exception.message } = exception.getResponse() as { message?: unknown };
  return new WsException({ status: 'error', message: [message].flat().join('; ') });
}
