import { engineFor } from '../api/engines.js';
import { OPTIONS, type Options, type Settings, settingsFrom } from '../api/options.js';
import { nodeFor } from '../compile/cache.js';
import { builtInName } from '../errors/brand.js';
import type { NsonError } from '../errors/error.js';
import { Fault, invalid, reporting } from '../errors/fault.js';
import type { AnyType, Infer } from '../layout/type.js';
import { type BinaryInput, toBytes } from '../wire/input.js';
import { refuseEmptyMessage } from './empty-message.js';
import { FrameParser, type Handlers } from './frame-parser.js';
import { NO_VALUE, Parser, type ValueSource } from './parser.js';
import { Items, messages, type Sequence } from './sequences.js';
import { ASYNC_ITERATOR, closingSource, iterableOf, type Source } from './sources.js';
import { InputWindow } from './window.js';

/** The options of the decoders. The limits hold for each value or item. */
export interface DecodeStreamOptions extends Options {
  /** Return true to step over a value. A format whose sizes come first then never holds it, and lets it be larger than `maxBytes`. */
  skip?: (value: { index: number; offset: number; size: number }) => boolean;
  /**
   * For a format whose messages are frames: gets the error of each bad frame, and the stream goes on with the next.
   * Without it, or if it throws, the stream ends.
   */
  onBadFrame?: (error: NsonError) => void;
}

/** A larger chunk enters the window in pieces, because the window takes twice the room of what it holds. */
const LARGEST_PIECE = 256 * 1024;

type Chunks = Iterable<BinaryInput> | AsyncIterable<BinaryInput>;

async function* parseAll(chunks: Chunks, window: InputWindow, parser: ValueSource): AsyncGenerator<unknown, void> {
  for await (const chunk of chunks) {
    let bytes = chunk instanceof Uint8Array && chunk.length > 0 ? chunk : reporting(() => toBytes(chunk));
    // Values go out between the pieces, and meanwhile a source that runs by itself may reuse its buffer.
    if (bytes.length > LARGEST_PIECE && ASYNC_ITERATOR in chunks) bytes = new Uint8Array(bytes);
    for (let at = 0; at < bytes.length; at += LARGEST_PIECE) {
      window.append(bytes.length > LARGEST_PIECE ? bytes.subarray(at, at + LARGEST_PIECE) : bytes);
      for (let value = parser.next(); value !== NO_VALUE; value = parser.next()) yield value;
    }
  }
  window.ended = true;
  for (let value = parser.next(); value !== NO_VALUE; value = parser.next()) yield value;
}

/** Resuming an async generator costs more than reading a small value, so values that are there already go round it. */
function withShortcut(generator: AsyncGenerator<unknown, void>, parser: ValueSource): AsyncIterableIterator<unknown> {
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
    [ASYNC_ITERATOR]() {
      return this;
    },
  };
}

function handlersFrom(options: DecodeStreamOptions | undefined, { format, envelope }: Settings): Handlers {
  const { skip, onBadFrame } = options ?? {};
  for (const [name, handler] of Object.entries({ skip, onBadFrame })) {
    if (handler !== undefined && typeof handler !== 'function') throw invalid(`a function as ${name}`, handler);
  }
  if (!onBadFrame || envelope?.frames) return { skip, onBadFrame };
  const reason = `${format.name} does not mark where a message ends, so a stream cannot go on after a bad one`;
  throw new Fault('INVALID_VALUE', `${reason}; drop onBadFrame, or use a format with frames, such as COBS`);
}

function decode<T>(
  type: AnyType,
  source: Source<BinaryInput> | BinaryInput,
  options: DecodeStreamOptions | undefined,
  sequenceIn: (window: InputWindow, settings: Settings) => Sequence,
): AsyncIterableIterator<T> {
  const settings = settingsFrom(options, [...OPTIONS, 'skip', 'onBadFrame']);
  const node = reporting(() => nodeFor(type, settings.format, engineFor(settings.jit)));
  const isOneChunk = ArrayBuffer.isView(source) || builtInName(source).endsWith('ArrayBuffer');
  const chunks = isOneChunk ? [source as BinaryInput] : iterableOf(source as Source<BinaryInput>, 'bytes');
  const window = new InputWindow(settings);
  const sequence = sequenceIn(window, settings);
  const handlers = reporting(() => handlersFrom(options, settings));
  const frames = settings.envelope?.frames;
  const parser = frames
    ? new FrameParser(node, settings, window, frames.delimiter, handlers)
    : new Parser(node, settings, window, sequence, handlers.skip);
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
