import { Fault, type Step, within } from '../../wire/fault.js';
import { DEFAULT_LIMITS, tooDeep } from '../../wire/limits.js';
import { reportingIn } from './position.js';
import { Scanner } from './scanner.js';
import type { Json, JsonArray, JsonObject } from './tree.js';

/**
 * Parses one value of strict JSON, in linear time, and throws an `NsonError` with the line and the column. It allows one
 * level beyond `maxDepth`, because a wrapper is an object here and no container in NSON.
 */
export function parseJson(text: string, firstLine = 1): Json {
  return reportingIn(
    text,
    () => {
      const scanner = new Scanner(text);
      const json = parseValue(scanner, 0);
      if (scanner.peek() !== '') throw scanner.unexpected('the end of the text after one value', 'TRAILING_BYTES');
      return json;
    },
    firstLine,
  );
}

function parseValue(scanner: Scanner, depth: number): Json {
  const first = scanner.peek();
  if (first === '"') return scanner.string();
  if (first === '-' || (first >= '0' && first <= '9')) return scanner.number();
  if (first === 't') return scanner.word(true);
  if (first === 'f') return scanner.word(false);
  if (first === 'n') return scanner.word(null);
  if (first !== '[' && first !== '{') throw scanner.unexpected('a JSON value');
  if (depth > DEFAULT_LIMITS.maxDepth) throw tooDeep(DEFAULT_LIMITS.maxDepth, scanner.pos);
  return first === '[' ? parseArray(scanner, depth) : parseObject(scanner, depth);
}

function parseChild(scanner: Scanner, depth: number, step: Step): Json {
  try {
    return parseValue(scanner, depth + 1);
  } catch (thrown) {
    throw within(thrown, step);
  }
}

/** Steps over a comma, or else over the `closer` that must be there. */
function hasMore(scanner: Scanner, closer: string): boolean {
  if (scanner.accept(',')) return true;
  if (scanner.accept(closer)) return false;
  throw scanner.unexpected(`"," or "${closer}"`);
}

function parseArray(scanner: Scanner, depth: number): JsonArray {
  const at = scanner.pos++;
  const items: Json[] = [];
  for (let more = !scanner.accept(']'); more; more = hasMore(scanner, ']')) {
    items.push(parseChild(scanner, depth, items.length));
  }
  return { kind: 'array', items, at };
}

function parseObject(scanner: Scanner, depth: number): JsonObject {
  const at = scanner.pos++;
  const members = new Map<string, Json>();
  for (let more = !scanner.accept('}'); more; more = hasMore(scanner, '}')) {
    if (scanner.peek() !== '"') throw scanner.unexpected('a key in double quotes');
    const keyAt = scanner.pos;
    const key = scanner.string();
    if (members.has(key)) throw within(new Fault('MALFORMED', 'the key is repeated; keep one of them', keyAt), key);
    if (!scanner.accept(':')) throw scanner.unexpected('":" after a key');
    members.set(key, parseChild(scanner, depth, key));
  }
  return { kind: 'object', members, at };
}
