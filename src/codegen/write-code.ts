import type { ArrayShape, LeafShape, Node, RecordShape } from '../compile/node.js';
import type { FixedWidth, Framing, Leaf, Prefix } from '../format/contract.js';
import { sizeOfFixed } from '../format/fixed-width.js';
import { accessorOf, sizeOfNumber } from '../wire/numbers.js';
import { writeText } from '../wire/write-text.js';
import { Code } from './code.js';
import { wordsOf } from './source.js';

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

/** A statement that makes room at `p`. */
export function reserve(size: string | number): string {
  return `if (p + ${size} > c.capacity) { c.pos = p; c.reserve(${size}); } v = c.view;`;
}

function store({ kind, littleEndian }: FixedWidth, at: string, value: string): string {
  if (kind === 'bool') return `v.setUint8(${at}, ${value} ? 1 : 0);`;
  return `v.set${accessorOf(kind)}(${at}, ${value}, ${littleEndian});`;
}

/** Fills in a prefix that ends at `end`. */
function storeLength(prefix: Prefix, end: string, length: string): string {
  return store(prefix, `${end} - ${sizeOfNumber(prefix.kind)}`, `${length} + ${prefix.bias}`);
}

/**
 * Code that writes. Constant bytes and fixed-width numbers that follow each other form a run, which has one check for
 * room and moves `p` once.
 */
export class WriteCode extends Code {
  private runLine = -1;
  private runSize = 0;
  private constants: number[] = [];

  constructor(private readonly writeNested: (code: WriteCode, shape: ArrayShape | RecordShape, value: string) => void) {
    super();
  }

  /** Where the run has got to. */
  private get here(): string {
    return `p + ${this.runSize}`;
  }

  constant(bytes: readonly number[]): void {
    if (bytes.length === 0) return;
    this.extendRun(bytes.length);
    this.constants.push(...bytes);
  }

  /** Ends the run. It must come before every branch and every call. */
  settle(isReserved = false): void {
    if (this.runLine < 0) return;
    this.storeConstants();
    const size = this.runSize;
    if (!isReserved) this.lines[this.runLine] = reserve(size);
    this.add(`p += ${size};`);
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

  /** Adds a container's block, with its framing around `addParts`. */
  framed({ head, tail, extent, open, close }: Framing, count: string, addParts: () => void): void {
    const token = this.local();
    const isInLine = head !== undefined;
    this.block(() => {
      if (!isInLine) {
        this.settle();
        this.add(`let ${token}; ${this.call(open, count, token)}`);
      } else if (head && extent === 'size') {
        this.room(head);
        this.add(`const ${token} = ${this.here};`);
      } else if (head) {
        this.firstForm([head], count, this.call(open, count));
      }
      addParts();
      if (!isInLine) {
        this.settle();
        this.add(this.call(close, token));
      } else if (head && extent === 'size') {
        const size = `${this.here} - ${token}`;
        if (tail !== undefined) this.constant([tail]);
        this.add(storeLength(head, token, size));
      }
    });
  }

  /** Writes the variable `value` as the node would. */
  value(node: Node, value: string): void {
    const { shape } = node;
    const nested = this.nested(node);
    if (nested) {
      this.writeNested(this, nested, value);
    } else if (shape.kind === 'leaf') {
      this.leaf(shape, value);
    } else if (shape.kind === 'convert') {
      const inner = this.local();
      this.add(`const ${inner} = ${this.use(shape.conversion.to)}(${value});`);
      this.value(shape.inner, inner);
    } else if (shape.kind === 'option' && !shape.guarded) {
      const { none, some } = shape.framing;
      this.branch(`if (${value} === undefined || ${value} === ${this.use(shape.empty)})`, () => this.constant([none]));
      this.branch('else', () => {
        if (some !== undefined) this.constant([some]);
        this.value(shape.inner, value);
      });
    } else {
      this.settle();
      this.add(this.call(node, value, '', '.write'));
    }
  }

  private leaf({ name, check, leaf }: LeafShape, value: string): void {
    this.add(`if (!(${surelyFits(name, value)})) ${this.use(check)}(${value});`);
    if (leaf.fixed) {
      this.fixed(leaf.fixed, value);
    } else if (leaf.text) {
      this.text(leaf.text, leaf, value);
    } else {
      const { forms = [], zigzag } = leaf.varying ?? {};
      const number = zigzag ? `((${value} << 1 ^ ${value} >> 31) >>> 0)` : value;
      this.firstForm(forms, number, this.call(leaf.write, value));
    }
  }

  /** Writes a number in the first form that holds it, or else runs `otherwise`. */
  private firstForm(forms: readonly Prefix[], number: string, otherwise: string): void {
    this.settle();
    for (const form of forms) {
      this.branch(`if (${number} < ${form.below})`, () => this.fixed(form, number));
      this.add('else');
    }
    this.add(`{ ${otherwise} }`);
  }

  private text(prefix: Prefix, { write }: Leaf, value: string): void {
    const { below } = prefix;
    const length = this.local();
    this.room(prefix);
    this.settle();
    this.add(
      `c.pos = p; const ${length} = ${value}.length < ${below} ? ${this.use(writeText)}(c, ${value}) : ${below};`,
    );
    this.add(`if (${length} < ${below}) { v = c.view; ${storeLength(prefix, 'p', length)} p += ${length}; }`);
    this.add(`else { p -= ${sizeOfFixed(prefix)}; ${this.call(write, value)} }`);
  }

  private fixed(fixed: FixedWidth, value: string): void {
    const at = this.room(fixed);
    this.add(store(fixed, at, value));
  }

  /** Writes the tag, and returns where the room for the number is. */
  private room({ tag, kind, littleEndian }: FixedWidth): string {
    if (tag !== undefined) this.constant([tag]);
    this.storeConstants();
    const at = this.here;
    this.extendRun(sizeOfFixed({ kind, littleEndian }));
    return at;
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
