import { ContextIdFactory } from '@nestjs/core';
import type { BaseRpcContext, MessageHandler } from '@nestjs/microservices';
import { RequestContextHost } from '@nestjs/microservices/context/request-context-host.js';
import { loadRules } from '../host/class-rules.js';
import { takesPatterns } from '../host/metadata.js';
import { unsupported } from '../host/patch.js';
import { addTransport, type Binding, type Transport } from '../pipeline.js';
import { checkRules, checkTypes } from '../start-up.js';
import type { Delivery } from './delivery.js';
import { messages, takeBindings } from './transport.js';

/** An object pattern's route is its JSON. */
function patternOf(route: string): string | Record<string, unknown> {
  try {
    return route.startsWith('{') ? JSON.parse(route) : route;
  } catch {
    return route;
  }
}

const isScoped = (handler: MessageHandler): boolean => handler.name === 'requestScopedHandler';

/** The ids of our own calls of request-scoped handlers. */
const contextIds = new WeakSet<object>();

const microservices: Transport = {
  ...messages,
  carries: ({ callback }, _config, contextId) => takesPatterns(callback) && (!contextId || contextIds.has(contextId)),
};

/** Calls the handlers of one microservice. */
export class Dispatcher {
  /** A request-scoped handler has none, since Nest sets it up for each message. */
  readonly #bindings = new Map<MessageHandler, Binding | undefined>();

  constructor() {
    addTransport(microservices);
  }

  add(handler: MessageHandler): void {
    this.#bindings.set(handler, isScoped(handler) ? undefined : takeBindings((_, isLast) => isLast)[0]);
  }

  /** Must have resolved before the first message. Rejects for a declaration that cannot work. */
  async prepare(): Promise<void> {
    await loadRules();
    for (const [handler, binding] of this.#bindings) {
      if (isScoped(handler)) continue;
      if (!binding) throw unsupported('a handler was set up by another copy of @nestjs/core, or without Nest');
      checkTypes(binding.handler);
      checkRules(binding);
    }
  }

  /** Request-scoped providers get a `CONTEXT` whose `data` becomes the handler's value. */
  dispatch(handler: MessageHandler, route: string, delivery: Delivery, context: BaseRpcContext): unknown {
    const call = handler as (...args: unknown[]) => unknown;
    if (this.#bindings.get(handler)) return call(undefined, context, delivery);
    const request = RequestContextHost.create(patternOf(route), undefined, context);
    Object.defineProperty(request, 'data', { get: () => delivery.data });
    const result = call(request, undefined, context, delivery);
    // Nest has given the request its id by now, and sets the handler up once its providers are made.
    contextIds.add(ContextIdFactory.getByRequest(request));
    return result;
  }
}
