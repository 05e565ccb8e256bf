// The steps around every handler: 1. parse the bytes, 2. give the data its types, 3. run the app's guards, interceptors and
// pipes unchanged, 4. check the result of the pipes against the layout. What the handler returns is filtered and encoded.
//
// Nest asks `createContext` for the pipes, guards, interceptors and filters of every handler, on every transport. No public
// hook does that: global ones miss gateways on Nest 11 and hybrid apps, and none runs after a parameter's own pipes.

import type { CallHandler, CanActivate, ExecutionContext, NestInterceptor, PipeTransform } from '@nestjs/common';
import type { ApplicationConfig } from '@nestjs/core';
import { ContextCreator } from '@nestjs/core/helpers/context-creator.js';
import { STATIC_CONTEXT } from '@nestjs/core/injector/constants.js';
import { defer, from, isObservable, mergeMap, type Observable } from 'rxjs';
import type { Class } from '../layout/type.js';
import { type Handler, handlersOf, type Input } from './handler.js';
import { boundTo, isHandler } from './host/metadata.js';
import { patch, unsupported } from './host/patch.js';
import type { Intake } from './inbound/intake.js';
import { admittingLast } from './inbound/last-pipe.js';
import type { CallAudience } from './outbound/audience.js';
import { concealing } from './outbound/conceal.js';
import { following, isSerializer } from './outbound/serializer.js';

/** A handler, with the pipes and interceptors that the app binds to it. */
export interface Binding {
  readonly handler: Handler;
  /** Those that each input passes. */
  readonly pipes: ReadonlyMap<Input, readonly unknown[]>;
  interceptors: readonly unknown[];
  /** Takes our interceptors out again, for a handler that turns out to be one of another transport. */
  release?(): void;
}

/** What becomes of the results of one call. */
export interface Answer {
  readonly audience: CallAudience;
  /** Encodes what the outermost interceptor gives. */
  send(results: Observable<unknown>): Observable<unknown>;
}

/** One request or message. */
export interface Call {
  readonly intake: Intake;
  /** Is asked once the guards have passed. Gives `undefined` where the result is left to Nest. */
  answer(context: ExecutionContext): Answer | undefined;
  audience?: CallAudience;
}

/** An exception filter, as Nest lists it. */
export interface Filter {
  func(exception: unknown, host: ExecutionContext): unknown;
  readonly exceptionMetatypes: readonly unknown[];
}

/** HTTP in one app, or the gateways and microservices of the process. */
export interface Transport {
  /** Whether calls of this transport may reach a handler. `contextId` names the one call of a request-scoped handler. */
  carries(handler: Handler, config: ApplicationConfig, contextId?: object): boolean;
  /** Is told of such a handler each time that Nest sets it up. */
  bind(binding: Binding, config: ApplicationConfig, contextId?: object): void;
  /** The same call for each context of one request or message, or `undefined` if another transport brought that. */
  callOf(context: ExecutionContext, binding: Binding): Call | undefined;
  /** Adds to the exception filters of a handler. The last has priority. */
  filters(filters: Filter[], instances: unknown[]): Filter[];
}

/** What the subclasses of Nest's `ContextCreator` have. */
interface Creator {
  readonly container: { readonly applicationConfig: ApplicationConfig };
  createConcreteContext(bound: readonly unknown[], ...scope: unknown[]): unknown[];
  getGlobalMetadata(...scope: unknown[]): unknown[];
  getFilterInstance(bound: unknown, ...scope: unknown[]): unknown;
}

const transports = new Set<Transport>();
/** Nest asks for a handler's pipes first, and right after that for its guards and its interceptors. */
let current: Binding | undefined;
let isGuarded = false;

function bindingOf(handler: Handler, shared: unknown[], creator: Creator, scope: unknown[]): Binding {
  const pipesOf = ({ parameter }: Input): unknown[] =>
    parameter ? [...shared, ...creator.createConcreteContext(parameter.pipes, ...scope)] : [];
  return { handler, pipes: new Map(handler.inputs.map((input) => [input, pipesOf(input)])), interceptors: [] };
}

const PASSING: NestInterceptor = { intercept: (_context, next) => next.handle() };

/** The step between the app's last interceptor and its pipes. */
function toHandler(call: Call | undefined, next: CallHandler): Observable<unknown> {
  const results = call?.audience ? concealing(next.handle(), call.audience) : next.handle();
  if (!call?.intake.hasInputs) return results;
  return defer(() => {
    const checking = call.intake.beforePipes();
    return checking ? from(checking).pipe(mergeMap(() => results)) : results;
  });
}

function surround(kind: string, list: unknown[], binding: Binding, carriers: Transport[]): unknown[] {
  function callOf(context: ExecutionContext): Call | undefined {
    for (const transport of carriers) {
      const call = transport.callOf(context, binding);
      if (call) return call;
    }
    return undefined;
  }
  const firstGuard: CanActivate = {
    canActivate(context) {
      callOf(context)?.intake.beforeGuards();
      return true;
    },
  };
  if (kind === '__guards__') return list.length > 0 ? [firstGuard, ...list] : list;

  binding.interceptors = list;
  const last = list.filter(isSerializer).at(-1);
  const audienceIn = (context: ExecutionContext): CallAudience | undefined => callOf(context)?.audience;
  const followed = (list as NestInterceptor[]).map((one) =>
    isSerializer(one) ? following(one, one === last, audienceIn) : one,
  );
  // Each interceptor costs Nest several observables, so our two steps join the app's first and last.
  const innermost = followed.pop() ?? PASSING;
  followed.push({
    intercept: (context, next) => innermost.intercept(context, { handle: () => toHandler(callOf(context), next) }),
  });
  const [outermost, ...others] = followed;
  const first: NestInterceptor = {
    intercept(context, next) {
      const call = callOf(context);
      call?.intake.beforeGuards();
      if (!call || call.intake.failure) return call?.intake.afterGuards() ?? outermost.intercept(context, next);
      const answer = call.answer(context);
      call.audience = answer?.audience;
      const results = outermost.intercept(context, next);
      if (!answer) return results;
      const send = (given: Observable<unknown>): Observable<unknown> => answer.send(from(given));
      return isObservable(results) ? send(results) : Promise.resolve(results).then(send);
    },
  };
  const all: unknown[] = [first, ...others];
  binding.release = () => void all.splice(0, all.length, ...list);
  return all;
}

function withOurs(stock: (...args: unknown[]) => unknown[]): typeof stock {
  return function (this: Creator, instance, callback, kind, ...scope) {
    const list = stock.call(this, instance, callback, kind, ...scope);
    if (typeof callback !== 'function' || !isHandler(callback)) return list;
    const Host = (instance as object).constructor as Class;
    const handlers = handlersOf(Host);
    // A decorator may have wrapped the method since.
    const handler = handlers.get(callback) ?? [...handlers.values()].find(({ method }) => method === callback.name);
    const config = this.container.applicationConfig;
    const contextId = scope[0] === STATIC_CONTEXT ? undefined : (scope[0] as object | undefined);
    const carriers = handler ? [...transports].filter((one) => one.carries(handler, config, contextId)) : [];
    if (!handler || carriers.length === 0) return list;
    if (kind === '__exceptionFilters__') {
      const bound = [...this.getGlobalMetadata(...scope), ...boundTo(Host, handler.method, 'exceptionFilters')];
      const instances = bound.map((filter) => this.getFilterInstance(filter, ...scope));
      return carriers.reduce((filters, transport) => transport.filters(filters, instances), list as Filter[]);
    }
    if (kind === '__pipes__') {
      current = bindingOf(handler, list, this, scope);
      isGuarded = false;
      return handler.inputs.length > 0 ? admittingLast(list as PipeTransform[]) : list;
    }
    if (current?.handler !== handler) throw unsupported('this Nest sets a handler up in another order');
    if (kind === '__guards__') isGuarded = true;
    else if (isGuarded) for (const transport of carriers) transport.bind(current, config, contextId);
    return surround(kind as string, list, current, carriers);
  };
}

/** Puts the pipeline around each handler of a transport that Nest sets up from now on. */
export function addTransport(transport: Transport): void {
  transports.add(transport);
  patch(ContextCreator.prototype, 'ContextCreator', 'createContext', withOurs);
}
