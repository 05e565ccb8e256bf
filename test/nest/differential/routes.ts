// Declares Nest's classes from data.
import { Module } from '@nestjs/common';

export interface Handler {
  /** The class of the handler's parameter, and the parameter's decorator. */
  type?: unknown;
  parameter?: ParameterDecorator;
  decorators: MethodDecorator[];
  handle(value?: unknown): unknown;
}

export interface Answer {
  status: number;
  format?: 'JSON' | 'NSON';
  text?: string;
  data?: unknown;
  /** What the handler was given, if it ran. */
  taken?: unknown;
  cache?: string;
}

/** A controller or a gateway. Each handler comes with the decorator that routes to it, such as `Post('path')`. */
export function classWith(marks: ClassDecorator[], handlers: [MethodDecorator, Handler][]) {
  class Handlers {}
  for (const [index, [route, { type, parameter, decorators, handle }]] of handlers.entries()) {
    const name = `handler${index}`;
    const descriptor = { value: (value) => handle(value), configurable: true, writable: true };
    Object.defineProperty(Handlers.prototype, name, descriptor);
    Reflect.defineMetadata('design:paramtypes', type ? [type] : [], Handlers.prototype, name);
    parameter?.(Handlers.prototype, name, 0);
    for (const decorator of [...decorators, route]) decorator(Handlers.prototype, name, descriptor);
  }
  for (const mark of marks) mark(Handlers);
  return Handlers;
}

export function moduleOf(metadata) {
  class App {}
  Module(metadata)(App);
  return App;
}
