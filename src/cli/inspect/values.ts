import { quote, shorten } from '../../errors/describe.js';
import { Id } from '../../types/id.js';
import { toHex } from '../../wire/hex.js';
import { printable } from '../printable.js';

const MOST_CHARACTERS = 48;
const MOST_ITEMS = 8;

/** Such as `1 byte` or `2 bytes`. */
export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** A key or a name: bare if it is a word, and else quoted. */
export function showName(name: string): string {
  return name.length <= MOST_CHARACTERS && /^[\p{L}_$][\p{L}\p{N}_$-]*$/u.test(name) ? name : showText(name);
}

function showText(text: string): string {
  return printable(quote(shorten(text, MOST_CHARACTERS)));
}

/** The fewest digits that give the same f32. */
function showF32(value: number): string {
  for (let digits = 1; digits <= 9; digits++) {
    const short = Number(value.toPrecision(digits));
    if (Math.fround(short) === value) return String(short);
  }
  return String(value);
}

function showItems(items: ArrayLike<unknown>, type: string): string {
  const first = Array.from({ length: Math.min(items.length, MOST_ITEMS) }, (_, at) => showValue(items[at], type));
  return items.length > MOST_ITEMS ? `[${first.join(', ')}, …] (${items.length} items)` : `[${first.join(', ')}]`;
}

/** A value that takes one row, kept short. Empty for an object that has no short form. */
export function showValue(value: unknown, type: string): string {
  if (typeof value === 'string') return showText(value);
  if (Object.is(value, -0)) return '-0';
  if (typeof value === 'number' && /^(f32|Float32Array)/.test(type)) return showF32(value);
  if (value === null || /^(number|bigint|boolean)$/.test(typeof value)) return String(value);
  if (value instanceof Id) return value.toHex();
  if (value instanceof Date) return value.toJSON() ?? '';
  if (value instanceof Uint8Array && type === 'id') return toHex(value);
  if (value instanceof Uint8Array && type !== 'Uint8Array') return counted(value.length, 'byte');
  if (Array.isArray(value) || ArrayBuffer.isView(value)) return showItems(value as ArrayLike<unknown>, type);
  return '';
}

/** A map's key as the label of its entry. */
export function showKey(key: unknown, type: string): string {
  if (typeof key === 'string') return showName(key);
  if (key instanceof Uint8Array) return `[0x${shorten(toHex(key.subarray(0, 1024)), MOST_CHARACTERS)}]`;
  return `[${showValue(key, type)}]`;
}
