import { accessorOf } from '../../wire/numbers.js';
import { sizeOfFixed } from '../fixed-width.js';
import type { FixedWidth } from '../format.js';
import type { LeafShape, Node } from '../node.js';
import { Source, wordsOf } from './source.js';

/** An expression that is true only for values that pass the scalar's check. For the others, the check itself decides. */
function surelyFits(name: string, value: string): string {
  const [, sign, bits] = /^([ui])(8|16|32|64)$/.exec(name) ?? [];
  if (bits === '64')
    return `typeof ${value} === 'bigint' && BigInt.as${sign === 'u' ? 'Uint' : 'Int'}N(64, ${value}) === ${value}`;
  const isNumber = `typeof ${value} === 'number'`;
  if (sign) return `${isNumber} && ${value} << ${32 - +bits} ${sign === 'u' ? '>>>' : '>>'} ${32 - +bits} === ${value}`;
  if (name === 'f32') return `${isNumber} && ${value} < 3e38 && ${value} > -3e38`;
  if (name === 'timestamp') return surelyFits('u64', value);
  const type = name === 'f64' ? 'number' : name === 'bool' ? 'boolean' : name === 'string' && name;
  return type ? `typeof ${value} === '${type}'` : 'false';
}

/**
 * Code that writes. `w` is the writer, `p` its position and `v` its view. Constant bytes and fixed-width numbers
 * that follow each other form a run, which has one check for room and moves `p` once.
 */
export class WriteCode extends Source {
  private runLine = -1;
  private runSize = 0;
  private constants: number[] = [];

  constant(bytes: readonly number[]): void {
    if (bytes.length === 0) return;
    this.extendRun(bytes.length);
    this.constants.push(...bytes);
  }

  /** Ends the run. It must come before every branch and every use of `p`. */
  settle(): void {
    if (this.runLine < 0) return;
    this.storeConstants();
    const size = this.runSize;
    this.lines[this.runLine] = `if (p + ${size} > w.capacity) { w.pos = p; w.reserve(${size}); } v = w.view;`;
    this.add(`p += ${size};`);
    this.runLine = -1;
    this.runSize = 0;
  }

  /** Writes the variable `value` as the node would. */
  value(node: Node, value: string): void {
    const { shape } = node;
    if (shape.kind === 'leaf') {
      this.check(shape, value);
      if (shape.leaf.fixed) this.fixed(shape.leaf.fixed, value);
      else this.call(shape.leaf.write, value);
    } else if (shape.kind === 'convert') {
      const inner = this.local();
      this.add(`const ${inner} = ${this.use(shape.conversion.to)}(${value});`);
      this.value(shape.inner, inner);
    } else if (shape.kind === 'option') {
      const { none, some } = shape.framing;
      this.settle();
      this.add(`if (${value} === undefined || ${value} === ${this.use(shape.empty)}) {`);
      this.constant([none]);
      this.settle();
      this.add('} else {');
      if (some !== undefined) this.constant([some]);
      this.value(shape.inner, value);
      this.settle();
      this.add('}');
    } else {
      this.call(node.write, value);
    }
  }

  private check({ name, check }: LeafShape, value: string): void {
    this.add(`if (!(${surelyFits(name, value)})) ${this.use(check)}(${value});`);
  }

  private fixed(fixed: FixedWidth, value: string): void {
    const { tag, kind, littleEndian } = fixed;
    if (tag !== undefined) this.constant([tag]);
    this.storeConstants();
    const at = `p + ${this.runSize}`;
    this.extendRun(sizeOfFixed({ kind, littleEndian }));
    if (kind === 'bool') this.add(`v.setUint8(${at}, ${value} ? 1 : 0);`);
    else this.add(`v.set${accessorOf(kind)}(${at}, ${value}, ${littleEndian});`);
  }

  private call(write: unknown, value: string): void {
    this.settle();
    this.add(`w.pos = p; ${this.use(write)}(w, ${value}); p = w.pos;`);
  }

  private extendRun(size: number): void {
    if (this.runLine < 0) this.runLine = this.add('');
    this.runSize += size;
  }

  private storeConstants(): void {
    const from = this.runSize - this.constants.length;
    for (const { at, accessor, value } of wordsOf(this.constants)) {
      this.add(`v.set${accessor}(p + ${from + at}, ${value}, true);`);
    }
    this.constants = [];
  }
}
