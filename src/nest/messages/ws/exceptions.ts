import { type ArgumentsHost, BadRequestException } from '@nestjs/common';
import { BaseWsExceptionFilter, WsException } from '@nestjs/websockets';
import { patch } from '../../patch.js';
import { INTERNAL_FAILURE } from '../failure.js';
import { isBinaryCall } from '../handlers.js';
import { push } from './push.js';

/**
 * Makes Nest's default filter answer a binary frame with a binary one. Nest 12 would send text, and 11 nothing.
 * A filter of our own would not do, because an app's filter that extends Nest's ends in `super.catch`.
 */
export function sendExceptionsInKind(): void {
  patch(
    BaseWsExceptionFilter.prototype,
    'BaseWsExceptionFilter',
    'catch',
    (stock) =>
      function (this: BaseWsExceptionFilter, exception: unknown, host: ArgumentsHost) {
        if (!isBinaryCall(host.getArgs())) return stock.call(this, exception, host);
        const ws = host.switchToWs();
        const emit = (event: string, data: unknown): void => {
          try {
            push(ws.getClient(), event, data);
          } catch {
            push(ws.getClient(), event, INTERNAL_FAILURE);
          }
        };
        this.handleError({ emit }, forTheClient(exception), { pattern: ws.getPattern(), data: undefined });
      },
  );
}

/** What a `ValidationPipe` throws is the client's mistake, which Nest would call an internal error. */
function forTheClient(exception: unknown): unknown {
  if (!(exception instanceof BadRequestException)) return exception;
  const { message = exception.message } = exception.getResponse() as { message?: unknown };
  return new WsException({ status: 'error', message: [message].flat().join('; ') });
}
