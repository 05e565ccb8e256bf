import { invalid, toError } from '../wire/fault.js';

/** A sync or async iterable, a Node stream, or a web stream. */
export type Source<T> = Iterable<T> | AsyncIterable<T> | ReadableStream<T>;

/** Not every browser can iterate a web stream. */
export async function* readAll<T>(reader: ReadableStreamDefaultReader<T>): AsyncGenerator<T, void> {
  for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
}

async function* iterateStream<T>(stream: ReadableStream<T>): AsyncGenerator<T, void> {
  const reader = stream.getReader();
  try {
    yield* readAll(reader);
  } finally {
    await reader.cancel();
  }
}

export function iterableOf<T>(source: Source<T>, expected: string): Iterable<T> | AsyncIterable<T> {
  if (typeof source === 'object' && source !== null) {
    if (Symbol.asyncIterator in source || Symbol.iterator in source) return source as AsyncIterable<T>;
    if ('getReader' in source) return iterateStream(source);
  }
  throw toError(invalid(`an iterable or a stream of ${expected}`, source));
}
