import { StreamableFile } from '@nestjs/common';

/** Whether a result is a file or a stream, which Nest sends by itself. */
export function isStream(result: unknown): boolean {
  if (typeof result !== 'object' || result === null) return false;
  return result instanceof StreamableFile || Symbol.asyncIterator in result;
}

async function* changed(chunks: AsyncIterable<unknown>, change: (chunk: unknown) => unknown): AsyncGenerator<unknown> {
  for await (const chunk of chunks) yield ArrayBuffer.isView(chunk) ? chunk : change(chunk);
}

/** Changes the objects of a generator or of a stream of objects, which Nest 12 sends as lines of JSON. */
export function mapChunks(stream: unknown, change: (chunk: unknown) => unknown): unknown {
  const hasObjects = 'next' in Object(stream) || Reflect.get(Object(stream), 'readableObjectMode');
  return hasObjects ? changed(stream as AsyncIterable<unknown>, change) : stream;
}
