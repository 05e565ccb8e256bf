import type { Conversion, Node } from '../compile/node.js';
import type { FixedWidth, Prefix } from '../format/contract.js';
import { sizeOfFixed } from '../format/fixed-width.js';
import { accessorOf } from '../wire/numbers.js';
import { type Source, wordsOf } from './source.js';

/** A fixed-width leaf and the conversions around it, innermost first. */
export interface Inline {
  readonly fixed: FixedWidth;
  readonly conversions: readonly Conversion[];
}

export function inlineOf({ shape }: Node): Inline | undefined {
  if (shape.kind === 'leaf') return shape.leaf.fixed && { fixed: shape.leaf.fixed, conversions: [] };
  if (shape.kind !== 'convert') return undefined;
  const inner = inlineOf(shape.inner);
  return inner && { fixed: inner.fixed, conversions: [...inner.conversions, shape.conversion] };
}

/** Constant bytes and fixed-width values that follow each other from `p`, to be read after one test for them all. */
export class Run {
  size = 0;
  private readonly loads: string[] = [];
  private readonly tests: string[] = [];
  private constants: number[] = [];

  constructor(private readonly code: Source) {}

  constant(bytes: readonly number[]): this {
    this.constants.push(...bytes);
    this.size += bytes.length;
    return this;
  }

  /** `beforeConverting` runs before the user's code can throw. */
  value({ fixed, conversions }: Inline, target: string, beforeConverting = ''): this {
    if (conversions.length > 0) this.loads.push(`${beforeConverting} at = p + ${this.size};`);
    const value = conversions.reduce((inner, { from }) => `${this.code.use(from)}(${inner})`, this.load(fixed));
    this.loads.push(`${target} = ${value};`);
    return this;
  }

  /** A prefix, whose length the test leaves in `length`. */
  prefix(prefix: Prefix): this {
    // Read as signed, a length stays a small integer for the engine. One that turns negative is left to the closures.
    const load = this.load({ ...prefix, kind: prefix.kind === 'u32' ? 'i32' : prefix.kind });
    this.tests.push(
      `(length = ${load} - ${prefix.bias}) >= 0${prefix.kind === 'u8' ? ` && length < ${prefix.below}` : ''}`,
    );
    return this;
  }

  /** True if the run is there, as a writer would have written it, and ends by `stop`. */
  test(stop = 'stop'): string {
    this.testConstants();
    return [`p + ${this.size} <= ${stop}`, ...this.tests].join(' && ');
  }

  /** Loads the values and steps over the run. */
  take(): string {
    return `${this.loads.join(' ')} p += ${this.size};`;
  }

  private load(fixed: FixedWidth): string {
    const { tag, kind, littleEndian } = fixed;
    const end = this.size + sizeOfFixed(fixed);
    if (tag !== undefined) this.constant([tag]);
    this.testConstants();
    const at = `p + ${this.size}`;
    this.size = end;
    if (kind !== 'bool') return `v.get${accessorOf(kind)}(${at}, ${littleEndian})`;
    this.tests.push(`v.getUint8(${at}) < 2`);
    return `v.getUint8(${at}) === 1`;
  }

  private testConstants(): void {
    const from = this.size - this.constants.length;
    for (const { at, accessor, value } of wordsOf(this.constants)) {
      this.tests.push(`v.get${accessor}(p + ${from + at}, true) === ${value}`);
    }
    this.constants = [];
  }
}
