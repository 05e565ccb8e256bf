import { engineFor } from '../api/engines.js';
import { encodeMessage } from '../api/message.js';
import { OPTIONS, type Options, type Settings, settingsForWriting } from '../api/options.js';
import { nodeFor } from '../compile/cache.js';
import type { Node } from '../compile/node.js';
import { invalid, reporting, toError } from '../errors/fault.js';
import { perRevision } from '../layout/revision.js';
import { type AnyType, type Infer, isCount } from '../layout/type.js';
import { ArrayWriter } from './array-writer.js';
import { inChunksOf } from './chunks.js';
import { refuseEmptyMessage } from './empty-message.js';
import { closingSource, iterableOf, type Source } from './sources.js';

/** The options of the encoders. `maxBytes` and `maxDepth` hold for each value or item. */
export interface EncodeStreamOptions extends Options {
  /** Every chunk but the last has exactly this size. By default each value goes out at once, as one chunk. */
  chunkSize?: number;
}

type Bytes = Uint8Array<ArrayBuffer>;
type Values = Iterable<unknown> | AsyncIterable<unknown>;

/** The size of the chunks in which an array leaves that was held back. */
const HELD_CHUNK = 64 * 1024;

async function* writeMessages(node: () => Node, values: Values, settings: Settings): AsyncGenerator<Bytes, void> {
  for await (const value of values) {
    yield reporting(() => {
      const bytes = encodeMessage(node(), value, settings);
      return bytes.length > 0 ? bytes : refuseEmptyMessage();
    });
  }
}

async function* writeItems(node: () => Node, items: Values, settings: Settings): AsyncGenerator<Bytes, void> {
  const array = reporting(() => new ArrayWriter(node(), settings, Array.isArray(items) ? items.length : undefined));
  for await (const item of items) {
    reporting(() => array.add(item));
    const bytes = array.holdsBack ? undefined : array.take();
    if (bytes?.length) yield bytes;
  }
  for (const part of reporting(() => array.finish())) {
    for (let at = 0; at < part.length; at += HELD_CHUNK) yield part.slice(at, at + HELD_CHUNK);
  }
}

function encode(
  write: typeof writeMessages,
  type: AnyType,
  source: Source<unknown>,
  options: EncodeStreamOptions | undefined,
): AsyncIterableIterator<Bytes> {
  const settings = settingsForWriting(type, options, [...OPTIONS, 'chunkSize']);
  const node = perRevision(() => nodeFor(type, settings.format, engineFor(settings.jit)));
  reporting(node);
  const values = iterableOf(source, 'values');
  const chunkSize = options?.chunkSize;
  if (chunkSize === undefined) return closingSource(source, write(node, values, settings));
  if (!isCount(chunkSize) || chunkSize === 0)
    throw toError(invalid('a whole number from 1 on as chunkSize', chunkSize));
  // The pieces are copied into chunks, so they need no buffers of their own.
  return closingSource(source, inChunksOf(chunkSize, write(node, values, { ...settings, pooled: true })));
}

/** Writes one message after another. It takes a value only when its bytes are asked for. */
export function encodeStream<Type extends AnyType>(
  type: Type,
  values: Source<NoInfer<Infer<Type>>>,
  options?: EncodeStreamOptions,
): AsyncIterableIterator<Uint8Array<ArrayBuffer>> {
  return encode(writeMessages, type, values, options);
}

/** Writes one `array(itemType)`. Its bytes are held back only where the format needs their size or count first. */
export function encodeItems<Type extends AnyType>(
  itemType: Type,
  items: Source<NoInfer<Infer<Type>>>,
  options?: EncodeStreamOptions,
): AsyncIterableIterator<Uint8Array<ArrayBuffer>> {
  return encode(writeItems, itemType, items, options);
}
