import { engineFor } from '../api/engines.js';
import { settingsFrom } from '../api/options.js';
import { nodeFor } from '../compile/cache.js';
import { reporting, within } from '../errors/fault.js';
import type { Leaf, WireFormat } from '../format/contract.js';
import type { AnyType } from '../layout/type.js';
import { numberFitter } from '../wire/numbers.js';
import type { Reader } from '../wire/reader.js';
import { writeData } from './data.js';
import { writeFloat, writeInteger } from './extended/numbers.js';
import { isScalar, type Json } from './extended/tree.js';
import { json as jsonFormat } from './format.js';
import {
  borrowTape,
  closeContainer,
  enterContainer,
  releaseTape,
  TAGS,
  type Tape,
  TapeReader,
  takeValue,
  writeKey,
  writeTagged,
} from './tape.js';

// As `toJson` and `fromJson`, but with a tree in place of JavaScript data, which would reorder keys and round integers.

/** The nodes of the value that is being read, by their place on the tape, with their place in the text. */
const nodes = new Map<number, { json: Json; at: number | undefined }>();

/** The integer that comes next, if a `number` cannot hold it. None that fits a type has more digits. */
function longInteger({ pos }: Reader): bigint | undefined {
  const node = nodes.get(pos)?.json;
  if (typeof node !== 'object' || node?.kind !== 'number' || !/^-?\d{16,40}$/.test(node.text)) return undefined;
  return Number.isSafeInteger(Number(node.text)) ? undefined : BigInt(node.text);
}

function longIntegerLeaf(kind: 'u64' | 'i64' | 'u128' | 'i128'): Leaf {
  const leaf = jsonFormat.leaves[kind] as Leaf;
  const fit = numberFitter(kind);
  return {
    ...leaf,
    read(reader) {
      const [start, exact] = [reader.pos, longInteger(reader)];
      if (exact === undefined) return leaf.read(reader);
      takeValue(reader);
      return fit(exact, start);
    },
  };
}

const exactJson: WireFormat = {
  ...jsonFormat,
  leaves: {
    ...jsonFormat.leaves,
    u64: longIntegerLeaf('u64'),
    i64: longIntegerLeaf('i64'),
    u128: longIntegerLeaf('u128'),
    i128: longIntegerLeaf('i128'),
  },
  peek(reader) {
    const exact = longInteger(reader);
    return exact === undefined ? jsonFormat.peek(reader) : exact < 2n ** 63n ? 'i64' : 'u64';
  },
};

/** A string, a bool or null has no place in the text, so it gets that of its container. */
function writeTree(tape: Tape, json: Json, containerAt?: number): void {
  const at = typeof json === 'object' && json ? json.at : containerAt;
  nodes.set(tape.pos, { json, at });
  if (isScalar(json)) {
    writeData(tape, typeof json === 'object' && json ? Number(json.text) : json);
    return;
  }
  const endAt = writeTagged(tape, TAGS[json.kind], 0);
  for (const [key, member] of json.kind === 'array' ? json.items.entries() : json.members) {
    if (typeof key === 'string') writeKey(tape, key);
    writeTree(tape, member, at);
  }
  closeContainer(tape, endAt);
}

function readTree(reader: Reader): Json {
  const tag = reader.bytes[reader.pos];
  if (tag === TAGS.object || tag === TAGS.array) {
    const members = new Map<string, Json>();
    const items: Json[] = [];
    for (const end = enterContainer(reader); reader.pos < end; ) {
      if (tag === TAGS.array) items.push(readTree(reader));
      else members.set(takeValue(reader) as string, readTree(reader));
    }
    return tag === TAGS.array ? { kind: 'array', items } : { kind: 'object', members };
  }
  const value = takeValue(reader) as null | boolean | string | number;
  if (typeof value !== 'number') return value;
  if (!Number.isFinite(value)) return String(value);
  return Number.isSafeInteger(value) && !Object.is(value, -0) ? writeInteger(value) : writeFloat(value);
}

/** The command holds the binary side against `--max-bytes`. */
function withTape<T>(use: (tape: Tape) => T): T {
  const tape = borrowTape(settingsFrom({ maxBytes: Number.MAX_SAFE_INTEGER }));
  try {
    return use(tape);
  } catch (thrown) {
    const fault = within(thrown, undefined);
    fault.offset = nodes.get(fault.offset ?? 0)?.at;
    throw fault;
  } finally {
    nodes.clear();
    releaseTape(tape);
  }
}

/** Gives the function from a value of `type` to its JSON. */
export function writeByLayout(type: AnyType): (value: unknown) => Json {
  const node = reporting(() => nodeFor(type, jsonFormat, engineFor(true)));
  return (value) =>
    withTape((tape) => {
      node.write(tape, value);
      return readTree(new TapeReader(tape));
    });
}

/** Gives the function from JSON to a value of `type`. A fault's offset is an index into the text. */
export function readByLayout(type: AnyType): (json: Json) => unknown {
  const node = reporting(() => nodeFor(type, exactJson, engineFor(true)));
  return (json) =>
    withTape((tape) => {
      writeTree(tape, json);
      return node.read(new TapeReader(tape));
    });
}
