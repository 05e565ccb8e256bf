import type { LeafShape, Node } from '../compile/node.js';
import type { Framing, Prefix, Width } from '../format/contract.js';
import { sizeOfWidth } from '../format/width.js';
import { accessorOf, sizeOfNumber } from '../wire/numbers.js';
import { writeText } from '../wire/write-text.js';
import { Code } from './code.js';
import { onView, plus, unless } from './syntax.js';
import { wordsOf } from './words.js';

/** An expression that is true only for values that pass the scalar's check. For the others, the check itself decides. */
function surelyFits(name: string, value: string): string | false {
  const [, sign, bits] = /^([ui])(8|16|32|64)$/.exec(name === 'timestamp' ? 'u64' : name) ?? [];
  const is = (type: string): string => `typeof ${value} === '${type}'`;
  if (bits === '64') return `${is('bigint')} && BigInt.as${sign === 'u' ? 'Uint' : 'Int'}N(64, ${value}) === ${value}`;
  if (sign) {
    const spare = 32 - +bits;
    return `${is('number')} && (${value}${spare ? ` << ${spare}` : ''} ${sign === 'u' ? '>>>' : '>>'} ${spare}) === ${value}`;
  }
  if (name === 'f32') return `${is('number')} && ${value} < 3e38 && ${value} > -3e38`;
  return name === 'f64' ? is('number') : name === 'bool' ? is('boolean') : name === 'string' && is(name);
}

function store({ kind, littleEndian }: Width, at: string, value: string): string {
  if (kind === 'bool') return `view.setUint8(${at}, ${value} ? 1 : 0);`;
  return `${onView(`set${accessorOf(kind)}`, `${at}, ${value}`, littleEndian)};`;
}

/** Fills in a prefix that ends at `end`. */
function storeLength(prefix: Prefix, end: string, length: string): string {
  return store(prefix, plus(end, -sizeOfNumber(prefix.kind)), plus(length, prefix.bias));
}

/** The half of an emitter that writes. */
export interface WriteEmitter {
  readonly size: number;
  /** Adds the code that writes the variable `value`. */
  write(code: WriteCode, value: string): void;
}

/**
 * Builds code that writes. Constant bytes and fixed-width numbers that follow each other form a run, which has one
 * check for room and moves `pos` once.
 */
export class WriteCode extends Code<WriteEmitter> {
  private runLine = -1;
  private runSize = 0;
  private constants: number[] = [];

  /** Statements that make room at `pos`. */
  reserve(size: string | number): string {
    return `if (pos + ${size} > writer.capacity) { writer.pos = pos; writer.reserve(${size}); } view = writer.view;`;
  }

  /** Adds constant bytes to the run. */
  constant(bytes: readonly number[]): void {
    if (bytes.length === 0) return;
    this.extendRun(bytes.length);
    this.constants.push(...bytes);
  }

  /** Adds a number to the run. */
  number(width: Width, value: string): void {
    this.add(store(width, this.room(width), value));
  }

  /** Ends the run. It must come before every branch and every call. */
  settle(isReserved = false): void {
    if (this.runLine < 0) return;
    this.storeConstants();
    if (!isReserved) this.lines[this.runLine] = this.reserve(this.runSize);
    this.add(`pos += ${this.runSize};`);
    this.runLine = -1;
    this.runSize = 0;
  }

  /** Adds `addBody` under a condition or in a loop: `head` is the text before its braces. */
  branch(head: string, addBody: () => void): void {
    this.settle();
    this.add(`${head} {`);
    addBody();
    this.settle();
    this.add('}');
  }

  /** Writes a framing around what `addParts` adds. */
  framed({ head, tail, extent, open, close }: Framing, count: string, addParts: () => void): void {
    this.descend(() => {
      if (head === undefined) {
        this.settle();
        this.add(this.call(this.use(open, 'open'), count, 'const token'));
        addParts();
        this.settle();
        this.add(this.call(this.use(close, 'close'), 'token'));
      } else if (head && extent === 'size') {
        this.room(head);
        this.add(`const start = ${plus('pos', this.runSize)};`);
        addParts();
        const size = `${plus('pos', this.runSize)} - start`;
        if (tail !== undefined) this.constant([tail]);
        this.add(storeLength(head, 'start', size));
      } else {
        if (head) this.firstForm([head], count, this.call(this.use(open, 'open'), count));
        addParts();
      }
    });
  }

  /** Writes the variable `value` as the node would. */
  value(node: Node, value: string): void {
    const { shape } = node;
    const emitter = this.admit(node);
    if (emitter) {
      emitter.write(this, value);
    } else if (shape.kind === 'leaf') {
      this.leaf(shape, value);
    } else if (shape.kind === 'convert') {
      const encoded = this.name(`${value}Encoded`);
      this.add(`const ${encoded} = ${this.use(shape.conversion.to, 'encode')}(${value});`);
      this.value(shape.inner, encoded);
    } else if (shape.kind === 'option' && !shape.guarded) {
      const { none, some } = shape.framing;
      const isEmpty = `${value} === undefined || ${value} === ${shape.empty}`;
      this.branch(`if (${isEmpty})`, () => this.constant([none]));
      this.branch('else', () => {
        if (some !== undefined) this.constant([some]);
        this.value(shape.inner, value);
      });
    } else {
      this.settle();
      this.add(this.call(`${this.use(node, `${value}Node`)}.write`, value));
    }
  }

  private leaf({ name, check, leaf }: LeafShape, value: string): void {
    const byCall = (): string => this.call(this.use(leaf.write, `write_${name}`), value);
    this.add(unless(surelyFits(name, value), `${this.use(check, `check_${name}`)}(${value});`));
    if (leaf.width) {
      this.number(leaf.width, value);
    } else if (leaf.text) {
      this.text(leaf.text, value, byCall());
    } else {
      const { forms = [], code, zigzag } = leaf.varying ?? {};
      const number = zigzag ? `((${value} << 1 ^ ${value} >> 31) >>> 0)` : value;
      this.firstForm(forms, number, code ? this.reserve(code.maxSize) + code.store(number) : byCall());
    }
  }

  /** Writes a number in the first form that holds it, or else runs `otherwise`. */
  private firstForm(forms: readonly Prefix[], number: string, otherwise: string): void {
    this.settle();
    for (const [index, form] of forms.entries()) {
      this.branch(`${index > 0 ? 'else ' : ''}if (${number} < ${form.below})`, () => this.number(form, number));
    }
    this.add(forms.length > 0 ? `else { ${otherwise} }` : otherwise);
  }

  private text(prefix: Prefix, value: string, otherwise: string): void {
    const { below } = prefix;
    const size = this.name(`${value}Size`);
    const write = this.use(writeText, 'writeText');
    this.room(prefix);
    this.settle();
    this.add(`writer.pos = pos; const ${size} = ${value}.length < ${below} ? ${write}(writer, ${value}) : ${below};`);
    this.add(`if (${size} < ${below}) { view = writer.view; ${storeLength(prefix, 'pos', size)} pos += ${size}; }`);
    this.add(`else { pos -= ${sizeOfWidth(prefix)}; ${otherwise} }`);
  }

  /** Writes the tag, and returns where the room for the number is. */
  private room({ tag, kind, littleEndian }: Width): string {
    if (tag !== undefined) this.constant([tag]);
    this.storeConstants();
    const at = plus('pos', this.runSize);
    this.extendRun(sizeOfWidth({ kind, littleEndian }));
    return at;
  }

  private extendRun(size: number): void {
    if (this.runLine < 0) this.runLine = this.add('');
    this.runSize += size;
  }

  private storeConstants(): void {
    const from = this.runSize - this.constants.length;
    for (const { at, accessor, value } of wordsOf(this.constants)) {
      this.add(`${onView(`set${accessor}`, `${plus('pos', from + at)}, ${value}`, true)};`);
    }
    this.constants = [];
  }
}
