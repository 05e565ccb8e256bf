import { m, type NsonValueLike } from '../../api/dynamic/index.js';
import { beginWhole, expectEnd } from '../../api/message.js';
import { type Options, settingsFrom } from '../../api/options.js';
import { deserialize, serialize } from '../../api/serialize.js';
import { NsonError } from '../../errors/error.js';
import { reporting, toError } from '../../errors/fault.js';
import { map } from '../../formats/nson/containers.js';
import { key } from '../../formats/nson/leaves.js';
import { jump } from '../../formats/nson/skip.js';
import { TAGS } from '../../formats/nson/tags.js';
import { string } from '../../layout/scalars.js';
import type { AnyType, Infer } from '../../layout/type.js';
import { record } from '../../types/record.js';
import { readerOn } from '../../wire/input.js';
import { tooLarge } from '../../wire/limits.js';

const DEFAULT_MAX_BYTES = 1024 * 1024;

const KEYS = ['event', 'pattern', 'id', 'replyTo', 'data', 'error', 'done', 'metadata'] as const;
type Key = (typeof KEYS)[number];

/** The entries of a frame or an envelope, each still as bytes: only the handler knows the type of `data`. */
export type Envelope = Partial<Record<Key, Uint8Array>>;

/** The entries to write before `data`. */
export type Head = Partial<Record<Key, NsonValueLike>>;

/** NSON's null, which stands for an absent `data`. */
export const NO_DATA: Uint8Array = Uint8Array.of(TAGS.unit);

/** Splits a map, in either top-level form, without decoding its values. Unknown keys are passed over. */
export function readEnvelope(bytes: Uint8Array): Envelope {
  return reporting(() => {
    const reader = readerOn(bytes);
    const envelope: Envelope = {};
    beginWhole(reader, settingsFrom({ maxBytes: Number.MAX_SAFE_INTEGER }));
    const end = map.enter(reader);
    while (reader.pos < end) {
      const name = key.read(reader) as Key;
      const start = reader.pos;
      jump(reader);
      if (KEYS.includes(name)) envelope[name] = reader.bytes.subarray(start, reader.pos);
    }
    map.leave(reader, end);
    expectEnd(reader);
    return envelope;
  });
}

/** Decodes an entry that has to be there. */
export function entryOf<Type extends AnyType>(envelope: Envelope, name: Key, type: Type): Infer<Type> {
  const bytes = envelope[name];
  if (!bytes) throw new NsonError('MISSING_FIELD', `the message has no "${name}"`, { path: name });
  try {
    return deserialize(type, bytes);
  } catch (thrown) {
    const { code, message } = thrown as NsonError;
    throw new NsonError(code, `"${name}" of the message: ${message}`, { path: name });
  }
}

const Metadata = record(string);

/** What the sender's dispatch hook attached. Anything but a map of strings is passed over, like an unknown key. */
export function metadataOf({ metadata }: Envelope): Record<string, string> | undefined {
  try {
    return metadata && deserialize(Metadata, metadata, { maxBytes: DEFAULT_MAX_BYTES });
  } catch {
    return undefined;
  }
}

/** A map of `head` and, last, the value `data`, which is encoded already. Throws if the map is over `maxBytes`. */
export function writeEnvelope(head: Head, data?: Uint8Array, maxBytes: number = Number.MAX_SAFE_INTEGER): Uint8Array {
  const withNull = serialize(m(data ? { ...head, data: null } : head));
  checkSize(withNull.length + (data ? data.length - NO_DATA.length : 0), maxBytes);
  if (!data) return withNull;
  const dataAt = withNull.length - 2;
  const bytes = new Uint8Array(dataAt + data.length + 1);
  bytes.set(withNull.subarray(0, dataAt));
  bytes.set(data, dataAt);
  new DataView(bytes.buffer).setUint32(1, bytes.length - 1, true);
  return bytes;
}

/** Throws `LIMIT_EXCEEDED` for a message over the limit. */
export function checkSize(size: number, maxBytes: number): void {
  if (size > maxBytes) throw toError(tooLarge(maxBytes));
}

/** The limit that an option asks for. One that is no number would switch every check off, so it is refused. */
export function maxBytesFrom(options: Pick<Options, 'maxBytes' | 'maxMemory'>): number {
  const { maxBytes = DEFAULT_MAX_BYTES, maxMemory } = options;
  return settingsFrom({ maxBytes, maxMemory }).maxBytes;
}
