import { quote } from '../errors/describe.js';
import { isStackFull } from '../errors/fault.js';
import type { FieldLayout } from '../layout/layout.js';

/** Once `Function` has refused, it is not asked again: a browser reports each attempt to the site's CSP. */
export let isRefused = false;

/**
 * The text of one generated function. Only numbers, the generator's own words and what `property` has quoted
 * enter it: every other value is passed in as an argument.
 */
export class Source {
  readonly lines: string[] = [];
  private readonly names = new Map<unknown, string>();
  private locals = 0;

  /** The name under which the code finds a value. */
  use(value: unknown): string {
    if (!this.names.has(value)) this.names.set(value, `$${this.names.size}`);
    return this.names.get(value) as string;
  }

  local(): string {
    return `t${this.locals++}`;
  }

  /** Returns the line's number, for one that can be completed only later. */
  add(line: string): number {
    return this.lines.push(line) - 1;
  }

  /** `name` is what stack traces and profiles show. Gives `undefined` if the runtime refuses. */
  build<Generated>(name: string): Generated | undefined {
    const body = `'use strict'; return function ${name.replace(/\W/g, '_')}(c, value) {\n${this.lines.join('\n')}\n};`;
    const source = [...this.names.values(), body];
    let make: (...values: unknown[]) => Generated;
    try {
      make = new Function(...source) as typeof make;
    } catch (thrown) {
      if (thrown instanceof SyntaxError || isStackFull(thrown)) throw thrown;
      isRefused = true;
      return undefined;
    }
    return make(...this.names.keys());
  }
}

/** Whether `object[property]` reaches the field. */
export function isPlain(field: FieldLayout): field is FieldLayout & { property: string | number } {
  return !field.access && (typeof field.property === 'string' || typeof field.property === 'number');
}

export function property(object: string, key: string | number): string {
  return `${object}[${typeof key === 'number' ? key : quote(key)}]`;
}

export interface Word {
  /** Where it begins, among the constant bytes. */
  readonly at: number;
  readonly accessor: 'Float64' | 'Int32' | 'Uint16' | 'Uint8';
  readonly value: number;
}

const ACCESSORS: Record<number, Word['accessor']> = { 8: 'Float64', 4: 'Int32', 2: 'Uint16', 1: 'Uint8' };
const wordView = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));

/**
 * Covers constant bytes with as few loads or stores as it can; the last may overlap the one before it.
 * Eight bytes go as one double, unless they make NaN or zero, whose bits a double does not keep or compare.
 */
export function wordsOf(bytes: readonly number[]): Word[] {
  const words: Word[] = [];
  for (let done = 0; done < bytes.length; ) {
    const left = bytes.length - done;
    for (let size = 8; ; size /= 2) {
      if (size > bytes.length || size >= 2 * left) continue;
      const at = Math.min(done, bytes.length - size);
      for (let index = 0; index < size; index++) wordView.setUint8(index, bytes[at + index]);
      const accessor = ACCESSORS[size];
      const value = wordView[`get${accessor}`](0, true);
      if (size === 8 && !value) continue;
      words.push({ at, accessor, value });
      done = at + size;
      break;
    }
  }
  return words;
}
