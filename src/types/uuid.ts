import { directNode } from '../codegen/direct.js';
import type { Compiler, Node } from '../compile/node.js';
import { convertNode } from '../compile/simple-nodes.js';
import { Fault } from '../errors/fault.js';
import { unfit } from '../layout/checks.js';
import { defineType, invalidType } from '../layout/define.js';
import type { ConvertLayout } from '../layout/layout.js';
import { binary, string } from '../layout/scalars.js';
import type { NsonType } from '../layout/type.js';
import { textBetween } from '../wire/read-text.js';
import { compileFixedBytes } from './direct/fixed-bytes.js';
import { Frame } from './direct/frame.js';
import { HIGH, isHexWord, LOW, storeHexWord, wordAt } from './direct/hex-words.js';

const UUID_SIZE = 16;
const TEXT_LENGTH = 36;
const HYPHEN = 0x2d;
/** Where each four digits begin in the text. */
const WORDS = [0, 4, 9, 14, 19, 24, 28, 32];

/** Whether all but the digits is as in a UUID. */
function hasHyphens(value: unknown): value is string {
  if (typeof value !== 'string' || value.length !== TEXT_LENGTH) return false;
  for (let at = 8; at < 24; at += 5) if (value.charCodeAt(at) !== HYPHEN) return false;
  return true;
}

function isNormal(value: unknown): value is string {
  if (!hasHyphens(value)) return false;
  for (let word = 0; word < 8; word++) if (!isHexWord(wordAt(value, WORDS[word]))) return false;
  return true;
}

function normalUuid(value: unknown): string {
  if (isNormal(value)) return value;
  const lowercase = hasHyphens(value) && value.toLowerCase();
  if (isNormal(lowercase)) return lowercase;
  throw unfit('a UUID such as "67e55044-10b1-426f-9247-bb680e5fe0c8"', value);
}

/** Returns false for anything but a UUID in lowercase. */
function storeBytes(bytes: Uint8Array, at: number, value: unknown): boolean {
  if (!hasHyphens(value)) return false;
  for (let word = 0; word < 8; word++) if (!storeHexWord(bytes, at + 2 * word, value, WORDS[word])) return false;
  return true;
}

function loadBytes(bytes: Uint8Array, at: number): string {
  // biome-ignore format: a row for each word
  return String.fromCharCode(
    HIGH[bytes[at]], LOW[bytes[at]], HIGH[bytes[at + 1]], LOW[bytes[at + 1]],
    HIGH[bytes[at + 2]], LOW[bytes[at + 2]], HIGH[bytes[at + 3]], LOW[bytes[at + 3]], HYPHEN,
    HIGH[bytes[at + 4]], LOW[bytes[at + 4]], HIGH[bytes[at + 5]], LOW[bytes[at + 5]], HYPHEN,
    HIGH[bytes[at + 6]], LOW[bytes[at + 6]], HIGH[bytes[at + 7]], LOW[bytes[at + 7]], HYPHEN,
    HIGH[bytes[at + 8]], LOW[bytes[at + 8]], HIGH[bytes[at + 9]], LOW[bytes[at + 9]], HYPHEN,
    HIGH[bytes[at + 10]], LOW[bytes[at + 10]], HIGH[bytes[at + 11]], LOW[bytes[at + 11]],
    HIGH[bytes[at + 12]], LOW[bytes[at + 12]], HIGH[bytes[at + 13]], LOW[bytes[at + 13]],
    HIGH[bytes[at + 14]], LOW[bytes[at + 14]], HIGH[bytes[at + 15]], LOW[bytes[at + 15]],
  );
}

/** Returns false for anything but a UUID in lowercase. */
function storeText(view: DataView, at: number, value: unknown): boolean {
  if (!hasHyphens(value)) return false;
  for (let index = 0; index < 8; index++) {
    const word = wordAt(value, WORDS[index]);
    if (!isHexWord(word)) return false;
    view.setInt32(at + WORDS[index], word, true);
  }
  for (let hyphen = 8; hyphen < 24; hyphen += 5) view.setUint8(at + hyphen, HYPHEN);
  return true;
}

function holdsNormalText(view: DataView, at: number): boolean {
  for (let hyphen = 8; hyphen < 24; hyphen += 5) if (view.getUint8(at + hyphen) !== HYPHEN) return false;
  for (let word = 0; word < 8; word++) if (!isHexWord(view.getInt32(at + WORDS[word], true))) return false;
  return true;
}

function compileText(layout: ConvertLayout, compiler: Compiler): Node {
  const inner = compiler.compile(string);
  const general = convertNode(inner, layout);
  const frame = new Frame(inner, 'text', TEXT_LENGTH);
  return directNode(
    general,
    'uuid',
    (writer, value) => {
      const at = frame.prepare(writer);
      if (storeText(writer.view, at, value)) writer.pos += frame.size;
      else general.write(writer, value);
    },
    (reader) => {
      const at = frame.find(reader);
      if (at < 0 || !holdsNormalText(reader.view, at)) return general.read(reader);
      reader.pos += frame.size;
      return textBetween(reader, at, at + TEXT_LENGTH);
    },
  );
}

const asBytes = /* @__PURE__ */ defineType({
  kind: 'convert',
  inner: binary,
  bound: UUID_SIZE,
  cost: 64,
  to(value: unknown): Uint8Array {
    const bytes = new Uint8Array(UUID_SIZE);
    if (!storeBytes(bytes, 0, value)) storeBytes(bytes, 0, normalUuid(value));
    return bytes;
  },
  from(bytes: Uint8Array): string {
    if (bytes.length === UUID_SIZE) return loadBytes(bytes, 0);
    throw new Fault('INVALID_VALUE', `expected a UUID of ${UUID_SIZE} bytes, found ${bytes.length}`);
  },
  compile: (layout: ConvertLayout, compiler: Compiler) =>
    compileFixedBytes(layout, compiler, { name: 'uuid', size: UUID_SIZE, store: storeBytes, load: loadBytes }),
});

/** Rust's `uuid::Uuid`, as a string with hyphens. It is read in lowercase. */
export const uuid: NsonType<string> = /* @__PURE__ */ defineType({
  kind: 'convert',
  inner: string,
  bound: TEXT_LENGTH,
  to: normalUuid,
  from: normalUuid,
  compile: compileText,
  inFormat({ isClosed, isReadable }, format) {
    if (isClosed)
      return invalidType(`${format} cannot carry uuid; convert it to a u128 or an array(u8, { length: 16 })`);
    return isReadable ? undefined : asBytes;
  },
  schema: { format: 'uuid' },
  rust: { crate: 'uuid', path: 'Uuid', literal: (id: string) => `::from_u128(0x${id.replaceAll('-', '')})` },
});
