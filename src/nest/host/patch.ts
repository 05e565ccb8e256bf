import { NsonError } from '../../errors/error.js';

/** The error for a library that lacks something we rely on. Going on without it could leak or let bad input through. */
export function unsupported(what: string): NsonError {
  const remedy = 'use versions that nson lists as its peers, and keep them out of a bundle';
  return new NsonError('INVALID_SCHEMA', `nson cannot start safely, because ${what}; ${remedy}`);
}

// biome-ignore lint/suspicious/noExplicitAny: a wrapper passes on whatever its method takes
type Method = (this: any, ...args: any[]) => any;

const patched = new WeakMap<object, Set<string>>();

/** Wraps a method of another library, once for the process. docs/nestjs.md lists every use. */
export function patch(owner: object, ownerName: string, method: string, wrap: (stock: Method) => Method): void {
  const stock: unknown = Reflect.get(owner, method);
  if (typeof stock !== 'function') throw unsupported(`${ownerName} has no method ${method}`);
  const done = patched.get(owner) ?? new Set();
  if (done.has(method)) return;
  patched.set(owner, done.add(method));
  Reflect.set(owner, method, wrap(stock as Method));
}
