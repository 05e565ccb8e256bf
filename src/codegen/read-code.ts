import { costOf } from '../compile/memory.js';
import type { ArrayShape, Node, RecordShape } from '../compile/node.js';
import { held } from '../compile/simple-nodes.js';
import type { Framing } from '../format/contract.js';
import { textBetween } from '../wire/read-text.js';
import { Code } from './code.js';
import { inlineOf, Run } from './run.js';

/**
 * Code that reads. In a container's block, `start` is where it began, and bytes before `stop` may be read in line.
 * `at` is where the value began that the user's code is working on.
 */
export class ReadCode extends Code {
  constructor(private readonly readNested: (code: ReadCode, shape: ArrayShape | RecordShape, target: string) => void) {
    super();
    this.add('const end = c.end; let length = 0;');
  }

  /** Adds a container's block, in which `addRest` goes on behind the head. */
  entered({ head, extent, enter }: Framing, addRest: () => void): void {
    this.block(() => {
      const byHook = this.call(enter, '', 'extent');
      this.add('const start = p; let at = p, extent;');
      if (head) {
        const run = new Run(this).prefix(head);
        const inLine = this.isOutermost ? `c.formatState === 0 && ` : '';
        const [fits, result] =
          extent === 'size' ? [` && length < end - p - ${run.size}`, 'p + length'] : ['', 'length'];
        this.add(`if (${inLine}${run.test('end')}${fits}) { ${run.take()} extent = ${result}; } else { ${byHook} }`);
      } else {
        this.add(head === null ? `extent = ${this.use(enter)}(c);` : byHook);
      }
      this.add(`const stop = ${extent === 'count' ? 'end' : 'extent'};`);
      addRest();
    });
  }

  /** A statement that does as `Reader.spend`. */
  spend(bytes: number | string): string {
    return bytes === 0 ? '' : `if ((c.memory += ${bytes}) > c.allowed) { c.pos = p; c.overspent(); }`;
  }

  /** An expression: whether the container has an item at `index`. */
  more({ head, extent, more }: Framing, index: string | number): string {
    if (extent === 'count') return `${index} < extent`;
    return head ? 'p < extent' : `(c.pos = p, ${this.use(more)}(c, extent, ${index}))`;
  }

  leave({ head, tail, leave }: Framing): string {
    const byHook = this.call(leave, 'extent');
    if (head === undefined) return byHook;
    return tail === undefined ? '' : `if (p === extent && v.getUint8(p) === ${tail}) p++; else { ${byHook} }`;
  }

  /** Reads into the variable `target` as the node would. The node itself reads whatever is not as expected. */
  value(node: Node, target: string): void {
    const { shape } = node;
    const inline = inlineOf(node);
    const nested = this.nested(node);
    const byNode = (): string => this.call(node, '', target, '.read');
    if (nested) {
      this.readNested(this, nested, target);
    } else if (inline) {
      const run = new Run(this).value(inline, target);
      this.add(`if (${run.test()}) { ${run.take()} } else { ${byNode()} }`);
    } else if (shape.kind === 'leaf' && shape.leaf.text) {
      const run = new Run(this).prefix(shape.leaf.text);
      this.add(`if (${run.test()} && length <= stop - p - ${run.size}) { ${run.take()}`);
      this.add(`${target} = ${this.use(textBetween)}(c, p, p += length); } else { ${byNode()} }`);
    } else if (shape.kind === 'convert') {
      const start = this.local();
      this.add(`const ${start} = p;`);
      this.value(shape.inner, target);
      this.add(`at = ${start}; ${target} = ${this.use(shape.conversion.from)}(${target});`);
    } else if (shape.kind === 'option') {
      const { none, some } = shape.framing;
      const start = this.local();
      this.add(`const ${start} = p;`);
      this.add(`if (p < stop && v.getUint8(p) === ${none}) { p++; ${target} = ${this.use(shape.empty)}; }`);
      this.add(some === undefined ? 'else if (p < stop) {' : `else if (p < stop && v.getUint8(p) === ${some}) { p++;`);
      this.add(this.spend(costOf(shape.inner)));
      this.value(shape.inner, target);
      if (some !== undefined)
        this.add(`if (${target} == null) ${this.use(held)}(${this.use(shape)}, ${target}, ${start});`);
      this.add(`} else { ${byNode()} }`);
    } else {
      const { forms = [], zigzag } = (shape.kind === 'leaf' && shape.leaf.varying) || {};
      for (const run of forms.map((form) => new Run(this).prefix(form))) {
        this.add(
          `if (${run.test()}) { ${run.take()} ${target} = ${zigzag ? 'length >> 1 ^ -(length & 1)' : 'length'}; } else`,
        );
      }
      this.add(`{ ${byNode()} }`);
    }
  }
}
