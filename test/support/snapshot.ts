const prototypeIds = new Map<unknown, number>();

function idOf(prototype: unknown) {
  if (!prototypeIds.has(prototype)) prototypeIds.set(prototype, prototypeIds.size);
  return prototypeIds.get(prototype);
}

function contentOf(value: object): unknown {
  if (value instanceof Date) return value.getTime();
  if (value instanceof Map || value instanceof Set || ArrayBuffer.isView(value)) {
    return Array.from(value as Iterable<unknown>, snapshot);
  }
  if ('toHex' in value && typeof value.toHex === 'function') return value.toHex();
  return Reflect.ownKeys(value).map((key) => [key, snapshot(Reflect.get(value, key))]);
}

/** Data that `toEqual` tells apart by prototype, key order, holes, and absent against `undefined`. */
export function snapshot(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  return { prototype: idOf(Object.getPrototypeOf(value)), content: contentOf(value) };
}
