import { array, binary, codec, deserialize, type Options, view } from 'nson';
import { fromExtendedJson, toExtendedJson } from 'nson/json';
import { decodeItems, decodeStream } from 'nson/stream';
import type { TestFormat } from '../test/support/formats.js';
import { outcome, split } from '../test/support/streams.js';
import { type Sample, Texts } from './layouts.js';
import { attempt, expectAlike, fail, inBothEngines, intended, type Outcome, same } from './oracle.js';

/** One input, taken apart. */
export interface Case extends Sample {
  format: TestFormat;
  options: Options;
  /** A byte for the check's own choices. */
  choice: number;
  bytes: Uint8Array;
}

const utf8 = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
const Blobs = array(binary);

function checkTexts({ bytes, options }: Case, read: Outcome): void {
  let expected: string[] | undefined;
  try {
    expected = deserialize(Blobs, bytes, options).map((blob) => utf8.decode(blob));
  } catch {
    expected = undefined;
  }
  if (!same(read.value, expected)) fail('the text differs from that of TextDecoder', read, expected);
}

function checkWritable({ type, format }: Case, value: unknown): void {
  const written = inBothEngines((jit) => format.encode(type, value, { jit }));
  // The mbon crate writes such integers and cannot read them back, so we read them and refuse to write them.
  if (written.error?.message.includes('the mbon crate reads it as negative')) return;
  if (!written.value) fail('what was read cannot be written', value, written.error);
  const again = attempt(() => format.encode(type, format.decode(type, written.value, { jit: true }), { jit: true }));
  expectAlike('what was written does not read back', written, again);
}

export function checkMessage(input: Case): void {
  const { type, bytes, options, format } = input;
  const read = inBothEngines((jit) => deserialize(type, bytes, { ...options, jit }));
  if (type === Texts && !format.keyed) checkTexts(input, read);
  if (!read.error) checkWritable(input, read.value);
  else if (!(read.error.offset <= bytes.length)) fail('the error has no offset in the input', read.error);
}

/** Reads every field of a view, also those that follow one that fails. */
function touch(value: unknown): void {
  if (typeof value !== 'object' || value === null || Symbol.iterator in value) return;
  for (const key of Object.keys(value)) touch(attempt(() => Reflect.get(value, key)).value);
}

export function checkView({ type, bytes, options, choice }: Case): void {
  const whole = attempt(() => deserialize(type, bytes, { ...options, jit: true }));
  const lazy = attempt(() => view(type, bytes, { ...options, jit: choice % 2 === 0 }));
  if (whole.error) touch(lazy.value);
  else if (lazy.error || !same(lazy.value, whole.value, true)) fail('the view differs from deserialize', lazy, whole);
}

/** An odd choice reads the items of one array, and an even one a series of messages. */
export async function checkStream({ type, bytes, options, choice }: Case): Promise<void> {
  const isArray = choice % 2 === 1;
  const skip = choice & 2 ? ({ index }) => index % 2 === 1 : undefined;
  async function read(chunks: Iterable<Uint8Array>, jit: boolean): Promise<Outcome<unknown[]>> {
    const decode = isArray ? decodeItems : decodeStream;
    const { values, error } = await outcome(decode(type, chunks, { ...options, jit, skip }));
    return { value: values, error: error === undefined ? undefined : intended(error) };
  }
  const whole = await read([bytes], false);
  const sizes = [1 + ((choice >> 2) & 7), (choice >> 5) ** 2, bytes.length >> 5];
  expectAlike('the split changes the stream', whole, await read(split(bytes, ...sizes), true));
  if (skip || isArray) return;
  const first = attempt(() => codec(type, options).decodePrefix(bytes)).value;
  if (first?.end && !same(whole.value[0], first.value)) fail('the stream differs from decodePrefix', whole, first);
}

/** The bytes are frames that end with a zero. A stream must make of each what `deserialize` makes of it alone. */
export async function checkFrames(input: Case): Promise<void> {
  const { type, bytes, options, choice } = input;
  const expected: unknown[] = [];
  for (let start = 0, end = 0; start < bytes.length; start = end) {
    end = bytes.indexOf(0, start) + 1 || bytes.length;
    const frame = { ...input, bytes: bytes.subarray(start, end) };
    checkMessage(frame);
    checkView(frame);
    const { value, error } = attempt(() => deserialize(type, frame.bytes, options));
    if (bytes[start] !== 0) expected.push(error ? [error.code, error.path, start + error.offset] : { value });
  }
  const found: unknown[] = [];
  const onBadFrame = ({ code, path, offset }) => found.push([code, path, offset]);
  const chunks = split(bytes, 1 + (choice & 7), (choice >> 3) ** 2);
  for await (const value of decodeStream(type, chunks, { ...options, onBadFrame })) found.push({ value });
  if (!same(found, expected)) fail('the stream differs from its frames', found, expected);
}

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

export function checkExtendedJson(text: string): void {
  const read = attempt(() => fromExtendedJson(text));
  if (read.error) return;
  if (!isJson(text.replace(/^\ufeff/, ''))) fail('text that is not JSON was read', text);
  const printed = attempt(() => fromExtendedJson(toExtendedJson(read.value)));
  expectAlike('the value changes when it is printed', read, printed);
}
