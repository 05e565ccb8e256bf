import { type BaseRpcContext, type MessageHandler } from '@nestjs/microservices';
import { RequestContextHost } from '@nestjs/microservices/context/request-context-host.js';
import { RpcContextCreator } from '@nestjs/microservices/context/rpc-context-creator.js';
import { decodeForHandlers } from './handlers.js';
import { type Offered } from './offered.js';

/** Must have resolved before a microservice takes a message. Rejects if this Nest would not decode payloads. */
export async function prepareDispatch(): Promise<void> {
  await decodeForHandlers(RpcContextCreator);
}

/** An object pattern's route is its JSON. */
function patternOf(route: string): string | Record<string, unknown> {
  try {
    return route.startsWith('{') ? JSON.parse(route) : route;
  } catch {
    return route;
  }
}

/** Calls a microservice's handler. Request-scoped providers get a `CONTEXT` whose `data` is decoded when they read it. */
export function dispatch(handler: MessageHandler, route: string, payload: Offered, context: BaseRpcContext): unknown {
  const request = RequestContextHost.create(patternOf(route), undefined, context);
  Object.defineProperty(request, 'data', { get: () => payload.argument().data() });
  return (handler as (...args: unknown[]) => unknown)(request, payload, context);
}
