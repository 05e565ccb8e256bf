import fc from 'fast-check';

export const join = (parts: Uint8Array[]) => Uint8Array.from(Buffer.concat(parts));

/** The bytes in chunks whose sizes come round in turn. */
export function* split(bytes: Uint8Array, ...sizes: number[]) {
  for (let at = 0, turn = 0; at < bytes.length; turn++) {
    const size = sizes[turn % sizes.length];
    yield bytes.subarray(at, at + size);
    at += size;
  }
}

/** Sizes for `split`, with empty chunks among them. */
export const chunkSizes = fc.array(fc.nat(24), { minLength: 1, maxLength: 5 }).filter((sizes) => sizes.some(Boolean));

export async function collect<T>(source: AsyncIterable<T>) {
  const all: T[] = [];
  for await (const item of source) all.push(item);
  return all;
}

/** All that a source gives, and the error that ended it, if one did. */
export async function outcome<T>(source: AsyncIterable<T>) {
  const values: T[] = [];
  try {
    for await (const value of source) values.push(value);
    return { values, error: undefined };
  } catch (error) {
    return { values, error };
  }
}

/** A source that tells how much was taken from it, and whether it was closed. */
export function watched<T>(items: Iterable<T>) {
  const source = {
    taken: 0,
    closed: false,
    async *[Symbol.asyncIterator]() {
      try {
        for (const item of items) {
          source.taken++;
          yield item;
        }
      } finally {
        source.closed = true;
      }
    },
  };
  return source;
}

export function* repeat<T>(item: T, count = Number.POSITIVE_INFINITY) {
  for (let index = 0; index < count; index++) yield item;
}

/** Lets all promises run that can. */
export const settle = () => new Promise((resolve) => setImmediate(resolve));
