// A microservice's strategy is not given its app, and a global interceptor would miss gateways on Nest 11 and hybrid
// apps without `inheritAppConfig`. So no public extension point reaches every handler, and two methods are patched.
import type { CanActivate, ExecutionContext, NestInterceptor } from '@nestjs/common';
import { GuardsConsumer } from '@nestjs/core/guards/guards-consumer.js';
import { ExecutionContextHost } from '@nestjs/core/helpers/execution-context-host.js';
import { InterceptorsConsumer } from '@nestjs/core/interceptors/interceptors-consumer.js';
import { isObservable, lastValueFrom } from 'rxjs';
import { patch, unsupported } from '../patch.js';

/** Nest's `RpcContextCreator` or `WsContextCreator`, which puts guards, interceptors and pipes around a handler. */
export type ContextCreator = new (...parts: never[]) => { create(...handler: never[]): unknown };

/** Shows `prepare` each context of a message before a guard, an interceptor or an exception filter gets it. */
export function prepareContexts(prepare: (context: ExecutionContext) => void): void {
  patch(
    ExecutionContextHost.prototype,
    'ExecutionContextHost',
    'setType',
    (stock) =>
      function (this: ExecutionContextHost, type: string) {
        stock.call(this, type);
        if (type === 'rpc' || type === 'ws') prepare(this);
      },
  );
}

/** Runs `first` before all interceptors in each call whose arguments it `takes`. A change to them reaches the handler. */
export function interceptFirst(first: NestInterceptor, takes: (args: unknown[], type: unknown) => boolean): void {
  patch(
    InterceptorsConsumer.prototype,
    'InterceptorsConsumer',
    'intercept',
    (stock) =>
      function (
        this: InterceptorsConsumer,
        others: NestInterceptor[] | undefined,
        args: unknown[],
        ...rest: unknown[]
      ) {
        return stock.call(this, takes(args, rest[3]) ? [first, ...(others ?? [])] : others, args, ...rest);
      },
  );
}

/** Calls a handler as Nest would, with and without a guard, and throws unless each gets `expected` among its arguments. */
export async function checkPipeline(Creator: ContextCreator, args: () => unknown[], expected: unknown): Promise<void> {
  const guard: CanActivate = { canActivate: (context) => context.getArgs().includes(expected) };
  const giving = (list: unknown[]): object => ({
    create: () => list,
    createConcreteContext: () => list,
    setModuleContext: () => undefined,
  });
  for (const guards of [[], [guard]]) {
    let isReached = false;
    class Probe {
      handle(...given: unknown[]): void {
        isReached = given.includes(expected);
      }
    }
    const [proxy, none] = [{ create: (call: unknown) => call }, giving([])];
    const parts = [proxy, none, none, none, giving(guards), new GuardsConsumer(), none, new InterceptorsConsumer()];
    let reason = '';
    try {
      const handler = [new Probe(), Probe.prototype.handle, '', 'handle'];
      const call = new Creator(...(parts as never[])).create(...(handler as never[])) as (...all: unknown[]) => unknown;
      const result = await call(...args());
      if (isObservable(result)) await lastValueFrom(result);
    } catch (thrown) {
      reason = ` (${(thrown as Error).message})`;
    }
    if (!isReached)
      throw unsupported(`${Creator.name} does not hand a decoded payload to guards and handlers${reason}`);
  }
}
