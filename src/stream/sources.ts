import { invalid, toError } from '../errors/fault.js';

/** A sync or async iterable, a Node stream, or a web stream. */
export type Source<T> = Iterable<T> | AsyncIterable<T> | ReadableStream<T>;

/** Hermes has no such symbol, and Babel's `for await` then looks for this name. */
export const ASYNC_ITERATOR: typeof Symbol.asyncIterator = Symbol.asyncIterator ?? '@@asyncIterator';

/** Not every browser can iterate a web stream. */
async function* iterateStream<T>(stream: ReadableStream<T>): AsyncGenerator<T, void> {
  const reader = stream.getReader();
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
  } finally {
    await reader.cancel();
  }
}

/** A source as something for `for await`. `expected` names its items in the error for anything else. */
export function iterableOf<T>(source: Source<T>, expected: string): Iterable<T> | AsyncIterable<T> {
  if (typeof source === 'object' && source !== null) {
    if (ASYNC_ITERATOR in source || Symbol.iterator in source) return source as AsyncIterable<T>;
    if ('getReader' in source) return iterateStream(source);
  }
  throw toError(invalid(`an iterable or a stream of ${expected}`, source));
}

/** Closes a source from which nothing was taken. A Node stream's iterator would do that only once it has begun. */
async function closeUnread(source: Iterable<unknown> | AsyncIterable<unknown> | ReadableStream): Promise<void> {
  if ('pipe' in source && 'destroy' in source && typeof source.destroy === 'function') source.destroy();
  else if ('getReader' in source) await source.cancel();
  else if (ASYNC_ITERATOR in source) await source[ASYNC_ITERATOR]().return?.();
  else source[Symbol.iterator]().return?.();
}

/** A generator that is ended before its first `next` runs none of its code, so this closes its source for it. */
export function closingSource<T>(source: Source<unknown>, output: AsyncIterableIterator<T>): AsyncIterableIterator<T> {
  let isUnread = true;

  async function end(call: () => Promise<IteratorResult<T>> | undefined): Promise<IteratorResult<T>> {
    const mustClose = isUnread;
    isUnread = false;
    try {
      return (await call()) ?? { value: undefined, done: true };
    } finally {
      if (mustClose) await closeUnread(source);
    }
  }

  return {
    next() {
      isUnread = false;
      return output.next();
    },
    return: (value) => end(() => output.return?.(value)),
    throw: (error) => end(() => output.throw?.(error)),
    [ASYNC_ITERATOR]() {
      return this;
    },
  };
}
