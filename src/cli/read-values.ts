import { dynamic } from '../api/dynamic/index.js';
import { deserialize } from '../api/serialize.js';
import type { WireFormat } from '../format/contract.js';
import { mbon } from '../formats/mbon/index.js';
import { TAGS } from '../formats/nson/tags.js';
import type { AnyType } from '../layout/type.js';
import { decodeStream } from '../stream/decode.js';
import { ambiguousDocument, ambiguousInteger } from './changes.js';
import { UsageError } from './errors.js';
import { readChunks } from './input.js';
import { Lookahead } from './lookahead.js';
import { commandMessageOf } from './max-bytes.js';
import { warn } from './output.js';

interface ReadOptions {
  readonly format: WireFormat;
  readonly maxBytes: number;
  readonly maxMemory?: number;
  /** Left out, the first message decides. */
  readonly document?: boolean;
  readonly skipBadFrames?: boolean;
  readonly lossy?: boolean;
}

/** `--skip-bad-frames`. */
export const skipBadFramesOption = {
  type: 'boolean',
  help: 'in a format with frames, warn of a bad one and go on with the next',
} as const;

/** `--lossy`. */
export const lossyOption = { type: 'boolean', help: 'without a schema, go on when a value may change' } as const;

/** A size, and the byte after it. */
const SMALLEST_DOCUMENT = 5;

/** Whether a map's first key follows the size: its length, which counts itself, and then text. */
function hasKeyAfterSize(head: Buffer): boolean {
  const key = head.toString('latin1', SMALLEST_DOCUMENT, 4 + head[4]);
  return /^[A-Za-z_$][ -~]*$/.test(key);
}

/** Whether NSON input begins with a document. The low byte of a document's size may look like any tag. */
async function beginsWithDocument(
  input: Lookahead,
  type: AnyType,
  { maxBytes, maxMemory }: ReadOptions,
): Promise<boolean> {
  let head = await input.peek(SMALLEST_DOCUMENT);
  if (head.length < SMALLEST_DOCUMENT) return false;
  const mayBeTagged = head[0] === TAGS.map || head[0] === TAGS.array;
  // A document that is not empty has no zero here; a tagged container below 16 MiB has.
  if (mayBeTagged && head[4] === 0) return false;
  const size = head.readUInt32LE(0);
  if (size < SMALLEST_DOCUMENT) return false;
  if (size <= maxBytes) head = await input.peek(size);
  try {
    deserialize(type, head.subarray(0, size), { document: true, maxBytes, maxMemory });
    if (head.length >= size) return true;
  } catch {
    // It is tagged or damaged. For a damaged document, the reader's error should speak of a document.
  }
  return !mayBeTagged && head[3] < 0x10 && hasKeyAfterSize(head);
}

/** The messages of a file or of standard input, one after another. */
export async function* readValues(
  file: string | undefined,
  type: AnyType,
  options: ReadOptions,
): AsyncGenerator<unknown> {
  const { format, maxBytes, maxMemory, skipBadFrames, lossy } = options;
  const hasFrames = format.envelope?.frames !== undefined;
  if (skipBadFrames && !hasFrames) throw new UsageError(`${format.name} has no frames; drop --skip-bad-frames`);
  const input = new Lookahead(readChunks(file));
  const document = format.document && (options.document ?? (await beginsWithDocument(input, type, options)));
  const ambiguityIn = document ? ambiguousDocument : format === mbon ? ambiguousInteger : undefined;
  let count = 0;
  const aboutNext = (thrown: unknown): string => `${format.name} value ${++count}: ${commandMessageOf(thrown)}`;
  const onBadFrame = skipBadFrames ? (error: unknown) => warn(`skipped ${aboutNext(error)}`) : undefined;
  try {
    for await (const value of decodeStream(type, input, { format, maxBytes, maxMemory, document, onBadFrame })) {
      const ambiguity = type === dynamic && !lossy && ambiguityIn?.(value);
      if (ambiguity) throw new Error(aboutNext(`${ambiguity}; add --schema, or --lossy to take the first of the two`));
      count++;
      yield value;
    }
  } catch (thrown) {
    if ((thrown as { offset?: number }).offset === undefined) throw thrown;
    throw new Error(`${aboutNext(thrown)}${hasFrames ? '; --skip-bad-frames goes on with the next' : ''}`);
  }
}
