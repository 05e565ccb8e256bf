import { BadRequestException } from '@nestjs/common';
import { BaseWsExceptionFilter, WsException } from '@nestjs/websockets';
import { INTERNAL_FAILURE } from '../failure.js';
import { isOffered } from '../handlers.js';
import { push } from './push.js';

let isInstalled = false;

/** Makes Nest's default filter answer a binary frame with a binary one. Nest 12 would send text, and 11 nothing. */
export function sendExceptionsInKind(): void {
  if (isInstalled) return;
  isInstalled = true;
  const stock = BaseWsExceptionFilter.prototype.catch;
  BaseWsExceptionFilter.prototype.catch = function (exception, host) {
    const ws = host.switchToWs();
    if (!isOffered(ws.getData())) return stock.call(this, exception, host);
    const emit = (event: string, data: unknown): void => {
      try {
        push(ws.getClient(), event, data);
      } catch {
        push(ws.getClient(), event, INTERNAL_FAILURE);
      }
    };
    this.handleError({ emit }, forTheClient(exception), { pattern: ws.getPattern(), data: undefined });
  };
}

/** What a `ValidationPipe` throws is the client's mistake, which Nest would call an internal error. */
function forTheClient(exception: unknown): unknown {
  if (!(exception instanceof BadRequestException)) return exception;
  const { message = exception.message } = exception.getResponse() as { message?: unknown };
  return new WsException({ status: 'error', message: [message].flat().join('; ') });
}
