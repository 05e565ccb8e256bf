import type { codec, NsonErrorCode } from 'nson';

type Type = Parameters<typeof codec>[0];

export interface Typed {
  /** A list of types stands for as many values, one after another in one buffer. */
  type: Type | Type[];
  value: unknown;
}

/** What both sides write, and what both must read from it. */
export interface Twin {
  written: Typed;
  read: Typed;
  /** Set where reading must fail. */
  refusal?: { code: NsonErrorCode; path: string };
}

/** A value that reads back as it was written, unless `read` gives another type or value. */
export const twin = (type: Type, value: unknown, read: Partial<Typed> = {}): Twin => ({
  written: { type, value },
  read: { type, value, ...read },
});

/** A value that neither side can read as the type `as`. */
export const refusedAs = (type: Type, value: unknown, as: Typed['type'], code: NsonErrorCode, path: string): Twin => ({
  ...twin(type, value, { type: as }),
  refusal: { code, path },
});

/** Several messages in one buffer. */
export const sequence = (type: Type[], value: unknown[]): Twin => ({ written: { type, value }, read: { type, value } });

export const make = <T extends object>(Class: new () => T, fields: Partial<T>) => Object.assign(new Class(), fields);

export const series = <T>(length: number, item: (index: number) => T) =>
  Array.from({ length }, (_, index) => item(index));
