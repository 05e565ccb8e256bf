import { builtInName } from './brand.js';

/** Keeps both ends of a long text. */
export function shorten(text: string, most: number): string {
  return text.length > most ? `${text.slice(0, most / 2)}…${text.slice(-most / 2)}` : text;
}

/** Text in double quotes, with nothing left in it that a terminal or a JavaScript parser would act on. */
export function quote(text: string): string {
  return JSON.stringify(text).replace(
    /[\u007f-\u009f\u2028-\u202e\u2066-\u2069]/g,
    (control) => `\\u${control.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** A short account of any value, for an error message. */
export function describe(value: unknown): string {
  if (typeof value === 'string') return quote(shorten(value, 48));
  if (typeof value === 'bigint') return shorten(`${value}n`, 48);
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || value === null) return String(value);
  const name: unknown = Object.getPrototypeOf(value)?.constructor?.name;
  if (name === 'Object' || name === undefined) return 'a plain object';
  return `an instance of ${typeof name === 'string' && /^[\w$]{1,64}$/.test(name) ? name : builtInName(value)}`;
}

export function describeChoices(names: readonly string[]): string {
  return shorten(names.map(describe).join(', '), 200);
}
