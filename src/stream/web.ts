import { brand } from '../errors/brand.js';
import { Fault, toError } from '../errors/fault.js';
import type { AnyType, Infer } from '../layout/type.js';
import type { BinaryInput } from '../wire/input.js';
import { type DecodeStreamOptions, decodeStream } from './decode.js';
import { type EncodeStreamOptions, encodeStream } from './encode.js';
import { ASYNC_ITERATOR } from './sources.js';

/** Lets the module load, for its functions, in a runtime without web streams. */
function missingStream(): never {
  throw toError(new Fault('INVALID_VALUE', 'this runtime has no TransformStream; use encodeStream or decodeStream'));
}

const WebTransform: typeof TransformStream = globalThis.TransformStream ?? missingStream;

/**
 * A stream whose readable side pulls its input through `transform`. A transformer alone would not do: it must queue all
 * that one chunk gives, and a failure throws that queue away.
 */
class PullingStream<In, Out> extends WebTransform<In, Out> {
  constructor(transform: (input: AsyncIterable<In>) => AsyncIterator<Out>) {
    // A write ends only when `transform` has taken its input in: when it gives a result, or asks for more.
    let endWrite: (() => void) | undefined;
    super({
      transform: (chunk, passing) =>
        new Promise((resolve) => {
          endWrite = resolve;
          passing.enqueue(chunk as never);
        }),
    });
    const input = this.readable.getReader();
    const next = (): Promise<IteratorResult<In>> => {
      endWrite?.();
      return input.read() as Promise<IteratorResult<In>>;
    };
    const output = transform({ [ASYNC_ITERATOR]: () => ({ next }) });
    let upcoming: Promise<IteratorResult<Out> | undefined> | undefined;
    let hasInputEnded = false;

    async function advance(controller: ReadableStreamDefaultController<Out>): Promise<IteratorResult<Out> | undefined> {
      try {
        const result = await output.next();
        if (result.done) controller.close();
        return result;
      } catch (error) {
        controller.error(error);
        // This is refused where the error is the input's own.
        await input.cancel(error).catch(() => {});
        return undefined;
      } finally {
        endWrite?.();
      }
    }

    // Once the input has ended, the output runs one step ahead, so that it ends without waiting for a read.
    const source: UnderlyingDefaultSource<Out> = {
      start(controller) {
        const runAhead = (): void => {
          hasInputEnded = true;
          upcoming ??= advance(controller);
        };
        input.closed.then(runAhead, runAhead);
      },
      async pull(controller) {
        upcoming ??= advance(controller);
        const result = await upcoming;
        if (!result || result.done) return;
        controller.enqueue(result.value);
        upcoming = hasInputEnded ? advance(controller) : undefined;
      },
      async cancel(reason) {
        await Promise.all([output.return?.(), input.cancel(reason)]);
      },
    };
    Object.defineProperty(this, 'readable', { value: new ReadableStream(source, { highWaterMark: 0 }) });
  }
}

/** A web `TransformStream` from values to bytes, as `encodeStream`. */
export class EncoderStream<Type extends AnyType> extends PullingStream<Infer<Type>, Uint8Array<ArrayBuffer>> {
  constructor(type: Type, options?: EncodeStreamOptions) {
    super((values) => encodeStream(type, values, options));
  }
}
brand(EncoderStream, 'EncoderStream');

/** A web `TransformStream` from bytes to values, as `decodeStream`. */
export class DecoderStream<Type extends AnyType> extends PullingStream<BinaryInput, Infer<Type>> {
  constructor(type: Type, options?: DecodeStreamOptions) {
    super((chunks) => decodeStream(type, chunks, options));
  }
}
brand(DecoderStream, 'DecoderStream');
