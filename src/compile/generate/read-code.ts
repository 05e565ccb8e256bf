import { accessorOf } from '../../wire/numbers.js';
import { sizeOfFixed } from '../fixed-width.js';
import type { Container, FixedWidth } from '../format.js';
import type { Conversion, Node } from '../node.js';
import { Source, wordsOf } from './source.js';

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

/** Constant bytes and fixed-width values that follow each other from `p`, with one test for them all. */
export class Run {
  size = 0;
  /** To be run once the test has passed. */
  readonly loads: string[] = [];
  private readonly tests: string[] = [];
  private constants: number[] = [];

  constructor(private readonly code: ReadCode) {}

  constant(bytes: readonly number[]): this {
    this.constants.push(...bytes);
    this.size += bytes.length;
    return this;
  }

  /** `beforeConverting` runs before the user's code can throw. */
  value({ fixed, conversions }: Inline, target: string, beforeConverting = ''): this {
    const { tag, kind, littleEndian } = fixed;
    const start = this.size;
    if (tag !== undefined) this.constant([tag]);
    this.testConstants();
    const at = `p + ${this.size}`;
    this.size = start + sizeOfFixed(fixed);
    if (kind === 'bool') this.tests.push(`v.getUint8(${at}) < 2`);
    const load = kind === 'bool' ? `v.getUint8(${at}) === 1` : `v.get${accessorOf(kind)}(${at}, ${littleEndian})`;
    if (conversions.length > 0) this.loads.push(`${beforeConverting} at = p + ${start};`);
    this.loads.push(
      `${target} = ${conversions.reduce((inner, { from }) => `${this.code.use(from)}(${inner})`, load)};`,
    );
    return this;
  }

  /** True if the run is there, as a writer would have written it. */
  test(): string {
    this.testConstants();
    return [`p + ${this.size} <= stop`, ...this.tests].join(' && ');
  }

  /** Loads the values and steps over the run. */
  take(): string {
    return `${this.loads.join(' ')} p += ${this.size};`;
  }

  private testConstants(): void {
    const from = this.size - this.constants.length;
    for (const { at, accessor, value } of wordsOf(this.constants)) {
      this.tests.push(`v.get${accessor}(p + ${from + at}, true) === ${value}`);
    }
    this.constants = [];
  }
}

/**
 * Code that reads the contents of one container. `r` is the reader, `p` its position and `v` its view. Bytes before
 * `stop` may be read in line. `at` is where the value began that the user's code is working on.
 */
export class ReadCode extends Source {
  constructor(private readonly container: Container) {
    super();
    this.add(`const start = r.pos; r.descend(); const extent = ${this.use(container.enter)}(r);`);
    this.add(
      `const v = r.view, stop = ${container.extent === 'count' ? 'r.end' : 'extent'}; let p = r.pos, at = start;`,
    );
  }

  /** An expression: whether the container has an item at `index`. */
  more(index: string | number): string {
    if (this.container.extent === 'count') return `${index} < extent`;
    return `(r.pos = p, ${this.use(this.container.more)}(r, extent, ${index}))`;
  }

  leave(): string {
    return `r.pos = p; ${this.use(this.container.leave)}(r, extent); r.depth--;`;
  }

  /** Reads into the variable `target` as the node would. The node itself reads whatever is not as expected. */
  value(node: Node, target: string): void {
    const { shape } = node;
    const inline = inlineOf(node);
    const byNode = `r.pos = p; ${target} = ${this.use(node.read)}(r); p = r.pos;`;
    if (inline) {
      const run = new Run(this).value(inline, target);
      this.add(`if (${run.test()}) { ${run.take()} } else { ${byNode} }`);
    } else if (shape.kind === 'convert') {
      const start = this.local();
      this.add(`const ${start} = p;`);
      this.value(shape.inner, target);
      this.add(`at = ${start}; ${target} = ${this.use(shape.conversion.from)}(${target});`);
    } else if (shape.kind === 'option') {
      const { none, some } = shape.framing;
      this.add(`if (p < stop && v.getUint8(p) === ${none}) { p++; ${target} = ${this.use(shape.empty)}; }`);
      this.add(some === undefined ? 'else if (p < stop) {' : `else if (p < stop && v.getUint8(p) === ${some}) { p++;`);
      this.value(shape.inner, target);
      this.add(`} else { ${byNode} }`);
    } else {
      this.add(byNode);
    }
  }
}
