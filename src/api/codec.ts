import { nodeFor } from '../compile/cache.js';
import { maxSizeOf } from '../compile/max-size.js';
import type { Node } from '../compile/node.js';
import { Fault, invalid, reporting, toError } from '../errors/fault.js';
import { perRevision } from '../layout/revision.js';
import { type AnyType, type Infer, isCount } from '../layout/type.js';
import { type BinaryInput, readerOn, toBytes } from '../wire/input.js';
import { borrowScratch, releaseScratch } from '../wire/output.js';
import { type ChooseEngine, engineFor } from './engines.js';
import { beginValue, decodeMessage, encodeMessage, readMessage, writeMessage } from './message.js';
import { type Options, settingsForWriting } from './options.js';

/** One type with one set of options, compiled. Its functions need no `this`. */
export interface Codec<T> {
  /** The bytes of a value, as `serialize` gives them. */
  encode(value: T): Uint8Array<ArrayBuffer>;
  /** Reads one whole message. */
  decode(bytes: BinaryInput): T;
  /** Writes into `target` and returns the number of bytes. If they do not fit, `target` stays as it was. */
  encodeInto(value: T, target: BinaryInput, offset?: number): number;
  /** Reads one value from `offset`, and says where it ends. */
  decodePrefix(bytes: BinaryInput, offset?: number): { value: T; end: number };
  /** The length of `encode(value)`. */
  sizeOf(value: T): number;
  /** The most bytes that any value takes, or `undefined` for an unbounded type. */
  readonly maxSize: number | undefined;
}

function checkOffset(offset: number, bytes: Uint8Array): void {
  if (!isCount(offset) || offset > bytes.length) throw invalid(`an offset from 0 to ${bytes.length}`, offset);
}

/** Compiles a type now, so that a wrong declaration shows at once, and fixes the options. */
export function codec<Type extends AnyType>(type: Type, options?: Options): Codec<Infer<Type>> {
  return codecWith(engineFor, type, options);
}

/** `codec`, for either entry. */
export function codecWith<Type extends AnyType>(
  choose: ChooseEngine,
  type: Type,
  options?: Options,
): Codec<Infer<Type>> {
  const settings = settingsForWriting(type, options);
  const { format, jit } = settings;
  const node: () => Node = perRevision(() => nodeFor(type, format, choose(jit)));
  reporting(node);

  function inScratch(value: unknown, use?: (bytes: Uint8Array) => void): number {
    const writer = borrowScratch(settings);
    try {
      const size = writeMessage(writer, node(), value, settings);
      use?.(writer.bytes.subarray(writer.start, writer.pos));
      return size;
    } finally {
      releaseScratch(writer);
    }
  }

  return {
    encode(value) {
      try {
        return encodeMessage(node(), value, settings);
      } catch (thrown) {
        throw toError(thrown);
      }
    },
    decode(bytes) {
      try {
        return decodeMessage(node(), bytes, settings) as Infer<Type>;
      } catch (thrown) {
        throw toError(thrown);
      }
    },
    encodeInto: (value, target, offset = 0) =>
      reporting(() =>
        inScratch(value, (message) => {
          const bytes = toBytes(target);
          checkOffset(offset, bytes);
          const room = bytes.length - offset;
          if (message.length <= room) return bytes.set(message, offset);
          const reason = `the message takes ${message.length} bytes, and the target has room for ${room}`;
          throw new Fault('LIMIT_EXCEEDED', `${reason}; sizeOf and maxSize tell how much is needed`);
        }),
      ),
    decodePrefix: (input, offset = 0) =>
      reporting(() => {
        const bytes = toBytes(input);
        checkOffset(offset, bytes);
        const reader = readerOn(bytes);
        reader.end = Math.min(reader.end, offset + settings.maxBytes);
        beginValue(reader, offset, settings);
        settings.envelope?.expect?.(reader, false);
        const value = readMessage(reader, node(), settings) as Infer<Type>;
        reader.spendLength(reader.pos - offset);
        return { value, end: reader.pos };
      }),
    sizeOf: (value) => reporting(() => inScratch(value)),
    get maxSize() {
      const size = maxSizeOf(reporting(node));
      return typeof size === 'number' ? (settings.envelope?.maxSize(size) ?? size) : undefined;
    },
  };
}
