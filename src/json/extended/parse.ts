import { Fault, type Step, within } from '../../errors/fault.js';
import { checkName } from '../../wire/collisions.js';
import { readerOn } from '../../wire/input.js';
import { DEFAULT_LIMITS, tooDeep } from '../../wire/limits.js';
import { type Reader } from '../../wire/reader.js';
import { reportingIn } from './position.js';
import { Scanner } from './scanner.js';
import type { Json, JsonArray, JsonObject } from './tree.js';

/** The memory of a value, with a share for its node in the tree. */
const COSTS = { object: 420, array: 300, key: 60, scalar: 40, number: 100 };
const NO_BYTES = /* @__PURE__ */ new Uint8Array();

/**
 * Parses one value of strict JSON, in linear time, and throws an `NsonError` with the line and the column. It allows one
 * level beyond `maxDepth`, because a wrapper is an object here and no container in NSON.
 */
export function parseJson(text: string, firstLine = 1, limits = DEFAULT_LIMITS): Json {
  const account = readerOn(NO_BYTES);
  account.begin(0, limits);
  return reportingIn(
    text,
    () => {
      account.end = text.length;
      account.spendLength(text.length);
      // The tree and the value are in memory together, so the default allows for both.
      account.limit = limits.maxMemory ?? 2 * account.limit;
      account.spendText(text.length);
      const scanner = new Scanner(text);
      const json = parseValue(scanner, account, 0);
      if (scanner.peek() !== '') throw scanner.unexpected('the end of the text after one value', 'TRAILING_BYTES');
      return json;
    },
    firstLine,
  );
}

function parseValue(scanner: Scanner, account: Reader, depth: number): Json {
  const first = scanner.peek();
  const isNumber = first === '-' || (first >= '0' && first <= '9');
  account.spend(first === '{' ? COSTS.object : first === '[' ? COSTS.array : isNumber ? COSTS.number : COSTS.scalar);
  if (first === '"') return scanner.string();
  if (isNumber) return scanner.number();
  if (first === 't') return scanner.word(true);
  if (first === 'f') return scanner.word(false);
  if (first === 'n') return scanner.word(null);
  if (first !== '[' && first !== '{') throw scanner.unexpected('a JSON value');
  if (depth > account.maxDepth) throw tooDeep(account.maxDepth, scanner.pos);
  return first === '[' ? parseArray(scanner, account, depth) : parseObject(scanner, account, depth);
}

function parseChild(scanner: Scanner, account: Reader, depth: number, step: Step): Json {
  try {
    return parseValue(scanner, account, depth + 1);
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

function parseArray(scanner: Scanner, account: Reader, depth: number): JsonArray {
  const at = scanner.pos++;
  const items: Json[] = [];
  for (let more = !scanner.accept(']'); more; more = hasMore(scanner, ']')) {
    items.push(parseChild(scanner, account, depth, items.length));
  }
  return { kind: 'array', items, at };
}

function checkKey(account: Reader, key: string, index: number, at: number): void {
  try {
    checkName(account, key, index);
  } catch (thrown) {
    throw within(thrown, key, at);
  }
}

function parseObject(scanner: Scanner, account: Reader, depth: number): JsonObject {
  const at = scanner.pos++;
  const members = new Map<string, Json>();
  for (let more = !scanner.accept('}'); more; more = hasMore(scanner, '}')) {
    if (scanner.peek() !== '"') throw scanner.unexpected('a key in double quotes');
    const keyAt = scanner.pos;
    const key = scanner.string();
    account.spend(COSTS.key);
    checkKey(account, key, members.size, keyAt);
    if (members.has(key)) throw within(new Fault('MALFORMED', 'the key is repeated; keep one of them', keyAt), key);
    if (!scanner.accept(':')) throw scanner.unexpected('":" after a key');
    members.set(key, parseChild(scanner, account, depth, key));
  }
  return { kind: 'object', members, at };
}
