import type { codec } from 'nson';

type Type = Parameters<typeof codec>[0];

interface Typed {
  type: Type;
  value: unknown;
}

/** What both sides write, and what both must read from it. */
export interface Twin {
  written: Typed;
  read: Typed;
}

/** A value that reads back as it was written, unless `read` gives another type or value. */
export const twin = (type: Type, value: unknown, read: Partial<Typed> = {}): Twin => ({
  written: { type, value },
  read: { type, value, ...read },
});

export const make = <T extends object>(Class: new () => T, fields: Partial<T>) => Object.assign(new Class(), fields);

export const series = <T>(length: number, item: (index: number) => T) =>
  Array.from({ length }, (_, index) => item(index));
