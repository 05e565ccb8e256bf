import { brand } from '../brand.js';
import type { AnyType, Infer } from '../layout/type.js';
import type { BinaryInput } from '../wire/input.js';
import { type DecodeStreamOptions, decodeStream } from './decode.js';
import { type EncodeStreamOptions, encodeStream } from './encode.js';
import { readAll } from './sources.js';

/**
 * Gives a stream that passes its input on a readable side that pulls through `transform`. A transformer would not do:
 * it must queue all that one chunk gives, and a failure throws that queue away.
 */
function pullThrough<In, Out>(
  stream: TransformStream,
  transform: (input: AsyncIterable<In>) => AsyncIterator<Out>,
): void {
  const input = stream.readable.getReader();
  const output = transform(readAll(input));
  const source: UnderlyingDefaultSource<Out> = {
    async pull(controller) {
      try {
        const next = await output.next();
        if (next.done) controller.close();
        else controller.enqueue(next.value);
      } catch (error) {
        await input.cancel(error);
        throw error;
      }
    },
    cancel: (reason) => input.cancel(reason),
  };
  Object.defineProperty(stream, 'readable', { value: new ReadableStream(source, { highWaterMark: 0 }) });
}

/** A web `TransformStream` from values to bytes, as `encodeStream`. */
export class EncoderStream<Type extends AnyType> extends TransformStream<Infer<Type>, Uint8Array<ArrayBuffer>> {
  constructor(type: Type, options?: EncodeStreamOptions) {
    super();
    pullThrough(this, (values: AsyncIterable<Infer<Type>>) => encodeStream(type, values, options));
  }
}
brand(EncoderStream, 'EncoderStream');

/** A web `TransformStream` from bytes to values, as `decodeStream`. */
export class DecoderStream<Type extends AnyType> extends TransformStream<BinaryInput, Infer<Type>> {
  constructor(type: Type, options?: DecodeStreamOptions) {
    super();
    pullThrough(this, (chunks: AsyncIterable<BinaryInput>) => decodeStream(type, chunks, options));
  }
}
brand(DecoderStream, 'DecoderStream');
