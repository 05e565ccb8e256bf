import { engineFor } from '../api/engines.js';
import { type Options, type Settings, settingsFrom } from '../api/options.js';
import { nodeFor } from '../compile/cache.js';
import { builtInName } from '../errors/brand.js';
import { invalid, reporting, toError } from '../errors/fault.js';
import type { AnyType, Infer } from '../layout/type.js';
import { type BinaryInput, toBytes } from '../wire/input.js';
import { refuseEmptyMessage } from './empty-message.js';
import { NO_VALUE, Parser } from './parser.js';
import { Items, messages, type Sequence } from './sequences.js';
import { closingSource, iterableOf, type Source } from './sources.js';
import { InputWindow } from './window.js';

/** The options of the decoders. The limits hold for each value or item. */
export interface DecodeStreamOptions extends Options {
  /** Return true to step over a value. A format whose sizes come first then never holds it, and lets it be larger than `maxBytes`. */
  skip?: (value: { index: number; offset: number; size: number }) => boolean;
}

/** A larger chunk enters the window in pieces, because the window takes twice the room of what it holds. */
const LARGEST_PIECE = 256 * 1024;

type Chunks = Iterable<BinaryInput> | AsyncIterable<BinaryInput>;

async function* parseAll(chunks: Chunks, window: InputWindow, parser: Parser): AsyncGenerator<unknown, void> {
  for await (const chunk of chunks) {
    let bytes = chunk instanceof Uint8Array && chunk.length > 0 ? chunk : reporting(() => toBytes(chunk));
    // Values go out between the pieces, and meanwhile a source that runs by itself may reuse its buffer.
    if (bytes.length > LARGEST_PIECE && Symbol.asyncIterator in chunks) bytes = new Uint8Array(bytes);
    for (let at = 0; at < bytes.length; at += LARGEST_PIECE) {
      window.append(bytes.length > LARGEST_PIECE ? bytes.subarray(at, at + LARGEST_PIECE) : bytes);
      for (let value = parser.next(); value !== NO_VALUE; value = parser.next()) yield value;
    }
  }
  window.ended = true;
  for (let value = parser.next(); value !== NO_VALUE; value = parser.next()) yield value;
}

/** Resuming an async generator costs more than reading a small value, so values that are there already go round it. */
function withShortcut(generator: AsyncGenerator<unknown, void>, parser: Parser): AsyncIterableIterator<unknown> {
  let calls = 0;
  /** The generator rests at a `yield`, and nobody waits for it. */
  let isResting = false;

  async function resume(call: () => Promise<IteratorResult<unknown, void>>): Promise<IteratorResult<unknown>> {
    const number = ++calls;
    isResting = false;
    const result = await call();
    isResting = !result.done && number === calls;
    return result;
  }

  return {
    next() {
      try {
        const value = isResting ? parser.next() : NO_VALUE;
        return value === NO_VALUE ? resume(() => generator.next()) : Promise.resolve({ value, done: false });
      } catch (error) {
        return resume(() => generator.throw(error));
      }
    },
    return: () => resume(() => generator.return()),
    throw: (error) => resume(() => generator.throw(error)),
    [Symbol.asyncIterator]() {
      return this;
    },
  };
}

function decode<T>(
  type: AnyType,
  source: Source<BinaryInput> | BinaryInput,
  options: DecodeStreamOptions | undefined,
  sequenceIn: (window: InputWindow, settings: Settings) => Sequence,
): AsyncIterableIterator<T> {
  const settings = settingsFrom(options);
  const node = reporting(() => nodeFor(type, settings.format, engineFor(settings.jit)));
  const isOneChunk = ArrayBuffer.isView(source) || builtInName(source).endsWith('ArrayBuffer');
  const chunks = isOneChunk ? [source as BinaryInput] : iterableOf(source as Source<BinaryInput>, 'bytes');
  const skip = options?.skip;
  if (skip !== undefined && typeof skip !== 'function') throw toError(invalid('a function as skip', skip));
  const window = new InputWindow(settings);
  const parser = new Parser(node, settings, window, sequenceIn(window, settings), skip);
  const values = withShortcut(parseAll(chunks, window, parser), parser) as AsyncIterableIterator<T>;
  return isOneChunk ? values : closingSource(source as Source<BinaryInput>, values);
}

/** Reads one message after another from chunks that may be split anywhere. */
export function decodeStream<Type extends AnyType>(
  type: Type,
  chunks: Source<BinaryInput> | BinaryInput,
  options?: DecodeStreamOptions,
): AsyncIterableIterator<Infer<Type>> {
  return decode(type, chunks, options, (window, settings) => messages(window, settings, refuseEmptyMessage));
}

/** Reads one `array(itemType)` item by item, without ever holding all of it. */
export function decodeItems<Type extends AnyType>(
  itemType: Type,
  chunks: Source<BinaryInput> | BinaryInput,
  options?: DecodeStreamOptions,
): AsyncIterableIterator<Infer<Type>> {
  return decode(itemType, chunks, options, (window, settings) => new Items(window, settings));
}
