import { costOf } from '../compile/memory.js';
import type { Node, OptionShape } from '../compile/node.js';
import { held } from '../compile/simple-nodes.js';
import type { Framing } from '../format/contract.js';
import { textBetween } from '../wire/read-text.js';
import { Code } from './code.js';
import { link } from './link.js';
import { Run } from './run.js';

/** The half of an emitter that reads. */
export interface ReadEmitter {
  readonly size: number;
  /** Adds the code that reads into the variable `target`. */
  read(code: ReadCode, target: string): void;
}

/**
 * Builds code that reads. Inside a framing, `start` is where that began, and bytes before `stop` may be read in line.
 * `offset` is where the value began that the user's code is working on.
 */
export class ReadCode extends Code<ReadEmitter> {
  /** For an emitter whose code makes more functions as it runs. */
  readonly link = link;

  /** Begins a run at `pos`. */
  run(): Run {
    return new Run(this);
  }

  /** Whether the node is a fixed-width leaf, with or without conversions around it, and has no code of its own. */
  fitsRun(node: Node): boolean {
    const { shape } = node;
    if ('emitter' in node) return false;
    return shape.kind === 'convert' ? this.fitsRun(shape.inner) : shape.kind === 'leaf' && !!shape.leaf.width;
  }

  /** Reads the head of a framing, behind which `addRest` goes on. */
  entered({ head, extent, enter }: Framing, addRest: () => void): void {
    this.descend(() => {
      const enterName = this.use(enter, 'enter');
      const byCall = this.call(enterName, '', 'extent');
      this.add('const start = pos; let offset = pos; let extent;');
      if (head) {
        const run = this.run().prefix(head);
        const isUsual = this.level === 1 ? 'reader.formatState === 0 && ' : '';
        const [fits, result] =
          extent === 'size' ? [` && length < end - pos - ${run.size}`, 'pos + length'] : ['', 'length'];
        this.add(`if (${isUsual}${run.test('end')}${fits}) { ${run.take()} extent = ${result}; } else { ${byCall} }`);
      } else {
        this.add(head === null ? `extent = ${enterName}(reader);` : byCall);
      }
      this.add(`const stop = ${extent === 'count' ? 'end' : 'extent'};`);
      addRest();
    });
  }

  /** An expression: whether the framing has an item at `index`. */
  more({ head, extent, more }: Framing, index: string | number): string {
    if (extent === 'count') return `${index} < extent`;
    return head ? 'pos < extent' : `(reader.pos = pos, ${this.use(more, 'more')}(reader, extent, ${index}))`;
  }

  /** Statements that read the end of a framing. */
  leave({ head, tail, leave }: Framing): string {
    if (head !== undefined && tail === undefined) return '';
    const byCall = this.call(this.use(leave, 'leave'), 'extent');
    return head === undefined
      ? byCall
      : `if (pos === extent && view.getUint8(pos) === ${tail}) { pos++; } else { ${byCall} }`;
  }

  /** A statement that does as `Reader.spend`. */
  spend(bytes: number | string): string {
    return bytes === 0
      ? ''
      : `if ((reader.memory += ${bytes}) > reader.allowed) { reader.pos = pos; reader.overspent(); }`;
  }

  /** Statements that leave the reading of `target` to the node. */
  byNode(node: Node, target: string): string {
    const { shape } = node;
    return this.call(`${this.use(node, `${shape.kind === 'leaf' ? shape.name : target}Node`)}.read`, '', target);
  }

  /** Reads into the variable `target` as the node would. The node itself reads whatever is not as expected. */
  value(node: Node, target: string): void {
    const { shape } = node;
    const emitter = this.admit(node);
    const otherwise = (): string => `else { ${this.byNode(node, target)} }`;
    if (emitter) {
      emitter.read(this, target);
    } else if (this.fitsRun(node)) {
      const run = this.run().value(node, target);
      this.add(`if (${run.test()}) { ${run.take()} } ${otherwise()}`);
    } else if (shape.kind === 'convert') {
      const start = this.mark(target);
      this.value(shape.inner, target);
      this.add(`offset = ${start}; ${target} = ${this.use(shape.conversion.from, 'decode')}(${target});`);
    } else if (shape.kind === 'option') {
      this.option(shape, target);
      this.add(otherwise());
    } else if (shape.kind === 'leaf' && shape.leaf.text) {
      const run = this.run().prefix(shape.leaf.text);
      this.add(`if (${run.test()} && length <= stop - pos - ${run.size}) { ${run.take()}`);
      this.add(`${target} = ${this.use(textBetween, 'textBetween')}(reader, pos, pos += length); } ${otherwise()}`);
    } else if (shape.kind === 'leaf' && shape.leaf.varying) {
      const { forms = [], code, zigzag } = shape.leaf.varying;
      const use = `${target} = ${zigzag ? '(length >>> 1) ^ -(length & 1)' : 'length'};`;
      const runs = forms.map((form) => this.run().prefix(form));
      const branches = runs.map((run) => `if (${run.test()}) { ${run.take()} ${use} } else `);
      this.add(`${branches.join('')}${code?.load(use) ?? ''}{ ${this.byNode(node, target)} }`);
    } else {
      this.add(this.byNode(node, target));
    }
  }

  /** Keeps `pos` in a new constant, and returns its name. */
  private mark(target: string): string {
    const start = this.name(`${target}Start`);
    this.add(`const ${start} = pos;`);
    return start;
  }

  private option(shape: OptionShape, target: string): void {
    const { none, some } = shape.framing;
    const start = some !== undefined && this.mark(target);
    const isNext = (byte: number): string => `pos < stop && view.getUint8(pos) === ${byte}`;
    this.add(`if (${isNext(none)}) { pos++; ${target} = ${shape.empty}; }`);
    this.add(start ? `else if (${isNext(some)}) { pos++;` : 'else if (pos < stop) {');
    this.add(this.spend(costOf(shape.inner)));
    this.value(shape.inner, target);
    if (start) {
      this.add(`if (${target} == null) ${this.use(held, 'held')}(${this.use(shape, 'option')}, ${target}, ${start});`);
    }
    this.add('}');
  }
}
