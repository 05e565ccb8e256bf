import type { LeafShape, Node } from '../compile/node.js';
import type { Prefix, Width } from '../format/contract.js';
import { sizeOfWidth } from '../format/width.js';
import { accessorOf } from '../wire/numbers.js';
import type { Code } from './code.js';
import { onView, plus } from './syntax.js';
import { wordsOf } from './words.js';

/** Constant bytes and fixed-width values that follow each other from `pos`, to be read after one test for them all. */
export class Run {
  size = 0;
  private readonly loads: string[] = [];
  private readonly tests: string[] = [];
  private constants: number[] = [];

  constructor(private readonly code: Pick<Code<never>, 'use'>) {}

  constant(bytes: readonly number[]): this {
    this.constants.push(...bytes);
    this.size += bytes.length;
    return this;
  }

  /** A node for which `fitsRun` holds. `beforeConverting` runs before the user's code can throw. */
  value(node: Node, target: string, beforeConverting = ''): this {
    if (node.shape.kind === 'convert') this.loads.push(`${beforeConverting} offset = ${plus('pos', this.size)};`);
    this.loads.push(`${target} = ${this.converted(node)};`);
    return this;
  }

  /** A prefix, whose length the test leaves in `length`. */
  prefix(prefix: Prefix): this {
    // Read as signed, a length stays a small integer for the engine. One that turns negative is left to the closures.
    const load = this.load({ ...prefix, kind: prefix.kind === 'u32' ? 'i32' : prefix.kind });
    this.tests.push(`(length = ${plus(load, -prefix.bias)}) >= 0`);
    if (prefix.kind === 'u8') this.tests.push(`length < ${prefix.below}`);
    return this;
  }

  /** An expression: the run is there, as a writer would have written it, and ends by `stop`. */
  test(stop = 'stop'): string {
    this.testConstants();
    return [`${plus('pos', this.size)} <= ${stop}`, ...this.tests].join(' && ');
  }

  /** Statements that load the values and step over the run. */
  take(): string {
    return `${this.loads.join(' ')} pos += ${this.size};`;
  }

  private converted({ shape }: Node): string {
    if (shape.kind === 'convert')
      return `${this.code.use(shape.conversion.from, 'decode')}(${this.converted(shape.inner)})`;
    return this.load((shape as LeafShape).leaf.width as Width);
  }

  private load(width: Width): string {
    const { tag, kind, littleEndian } = width;
    const end = this.size + sizeOfWidth(width);
    if (tag !== undefined) this.constant([tag]);
    this.testConstants();
    const at = plus('pos', this.size);
    this.size = end;
    if (kind !== 'bool') return onView(`get${accessorOf(kind)}`, at, littleEndian);
    this.tests.push(`view.getUint8(${at}) < 2`);
    return `view.getUint8(${at}) === 1`;
  }

  private testConstants(): void {
    const from = this.size - this.constants.length;
    for (const { at, accessor, value } of wordsOf(this.constants)) {
      this.tests.push(`${onView(`get${accessor}`, plus('pos', from + at), true)} === ${value}`);
    }
    this.constants = [];
  }
}
