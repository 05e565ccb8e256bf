import fc from 'fast-check';
import { Id, TimeStamp } from 'nson';

/** Functions that give a damaged copy of a message: cut short, or with a byte changed, added or removed. */
export const byteDamage: fc.Arbitrary<(bytes: Uint8Array) => Uint8Array> = fc
  .tuple(fc.constantFrom('cut', 'replace', 'nudge', 'insert', 'remove'), fc.noBias(fc.nat()), fc.nat(255))
  .map(([kind, place, byte]) => {
    const damage = (bytes: Uint8Array) => {
      const copy = [...bytes];
      const at = place % Math.max(copy.length, 1);
      if (kind === 'cut') copy.length = at;
      else if (kind === 'replace') copy[at] = byte;
      else if (kind === 'nudge') copy[at] += byte % 2 ? 1 : -1;
      else if (kind === 'insert') copy.splice(at, 0, byte);
      else copy.splice(at, 1);
      return Uint8Array.from(copy);
    };
    return Object.assign(damage, { [fc.toStringMethod]: () => `${kind} at ${place} with ${byte}` });
  });

const strangers = [
  ...[undefined, null, true, '1', '', '\ud800', 'x'.repeat(300), Symbol('stranger')],
  ...[-0, -1, 0.5, 256, 2 ** 31, 2 ** 32, 1e39, Number.NaN, -1n, 1n << 64n],
  ...[[], [1, 2, 3, 4], {}, { tag: 'Other' }, new Date(Number.NaN), new Date(-1), new Map([[1, 1]]), new Uint8Array(9)],
];

const isLeaf = (value: unknown) =>
  typeof value !== 'object' ||
  value === null ||
  ArrayBuffer.isView(value) ||
  [Date, Id, TimeStamp].some((Class) => value instanceof Class);

/** Copies a value, passing each of its parts through `visit`, innermost first. */
function rebuild(value: unknown, visit: (part: unknown) => unknown): unknown {
  const copy = (part: unknown) => rebuild(part, visit);
  if (isLeaf(value)) return visit(value);
  if (Array.isArray(value)) return visit(value.map(copy));
  if (value instanceof Set) return visit(new Set([...value].map(copy)));
  if (value instanceof Map) return visit(new Map([...value].map(([key, item]) => [copy(key), copy(item)])));
  const entries = Object.entries(value as object).map(([key, item]) => [key, copy(item)]);
  return visit(Object.setPrototypeOf(Object.fromEntries(entries), Object.getPrototypeOf(value)));
}

/** Functions that give a copy of a value in which one part is replaced by something that is unlikely to fit. */
export const valueDamage: fc.Arbitrary<(value: unknown) => unknown> = fc
  .tuple(fc.noBias(fc.nat()), fc.noBias(fc.constantFrom<unknown>(...strangers)))
  .map(([place, stranger]) => {
    const damage = (value: unknown) => {
      const parts: unknown[] = [];
      rebuild(value, (part) => parts.push(part));
      let countdown = place % parts.length;
      return rebuild(value, (part) => (countdown-- === 0 ? stranger : part));
    };
    return Object.assign(damage, { [fc.toStringMethod]: () => `part ${place} becomes ${fc.stringify(stranger)}` });
  });

const traps: Record<string, (object: object, key: string) => object> = {
  'a hole': (object, key) => {
    Reflect.deleteProperty(object, key);
    return object;
  },
  'a getter that throws': (object, key) => Object.defineProperty(object, key, { get: () => refuse(key) }),
  'a proxy that throws': (object, key) =>
    new Proxy(object, { get: (target, asked) => (asked === key ? refuse(key) : Reflect.get(target, asked)) }),
};

function refuse(key: string): never {
  throw new Error(`${key} cannot be read`);
}

const hasMembers = (part: unknown): part is object => !isLeaf(part) && Object.keys(part).length > 0;

/** Functions that give a copy of a value in which one member of an object or array is missing, or throws when it is read. */
export const memberDamage: fc.Arbitrary<(value: unknown) => unknown> = fc
  .tuple(fc.noBias(fc.nat()), fc.noBias(fc.nat()), fc.constantFrom(...Object.keys(traps)))
  .map(([place, member, trap]) => {
    const damage = (value: unknown) => {
      let count = 0;
      rebuild(value, (part) => {
        if (hasMembers(part)) count++;
        return part;
      });
      let countdown = place % count;
      return rebuild(value, (part) => {
        if (countdown < 0 || !hasMembers(part) || countdown-- > 0) return part;
        const keys = Object.keys(part);
        return traps[trap](part, keys[member % keys.length]);
      });
    };
    return Object.assign(damage, { [fc.toStringMethod]: () => `${trap} at member ${member} of part ${place}` });
  });
