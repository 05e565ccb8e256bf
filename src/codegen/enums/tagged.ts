import type { TaggedParts } from '../../compile/enums/tagged.js';
import type { Node } from '../../compile/node.js';
import type { EnumLayout } from '../../layout/layout.js';
import type { Literal } from '../../wire/literal.js';
import { withEmitter } from '../emitter.js';
import type { ReadCode } from '../read-code.js';
import { type EnumCode, readCase, readCases, takeMark, writeCase, writeCases } from './cases.js';

/** Gives the node of one variant's tag its generated form. */
export function withTagCode(node: Node, { bytes }: Literal): Node {
  return withEmitter(node, {
    name: 'tag',
    size: 0,
    write: (code) => code.constant(bytes),
    read(code, target) {
      const run = code.run().constant(bytes);
      code.add(`if (${run.test()}) { ${run.take()} } else { ${code.byNode(node, target)} }`);
    },
  });
}

/** Does as `guess`, into the variable `place`. */
function guessInto(
  code: ReadCode,
  place: string,
  { key, names, guess, framing: { head } }: TaggedParts,
  start: string,
): void {
  if (!head) return void code.add(`if (stop >= 0) { ${code.call(code.use(guess, 'guess'), '', place)} }`);
  const run = code.run().prefix(head).constant(key.bytes);
  code.add(`if (${run.test()}) { ${run.take()}`);
  code.add(`${place} = ${takeMark(code, names)}; pos = ${start}; }`);
}

/** The code of an enum with an internal or adjacent tag. */
export function taggedCode(layout: EnumLayout, parts: TaggedParts): EnumCode {
  const { node: closures, structs, doubts, confirm } = parts;
  return {
    write: (code, value) =>
      writeCases(code, layout, value, (index) => writeCase(code, layout, index, structs[index], value)),
    read(code, target, start) {
      const [place, before, fault] = ['guessed', 'doubtsBefore', 'fault'].map((hint) => code.name(hint));
      const count = `${code.use(doubts, 'doubts')}.count`;
      code.add(`let ${place} = -1;`);
      guessInto(code, place, parts, start);
      code.add(`if (${place} < 0) { ${code.byNode(closures, target)} } else {`);
      code.add(`const ${before} = ${count}; let ${fault}; try {`);
      readCases(code, place, structs.keys(), (index) => readCase(code, layout, index, structs[index], target, start));
      code.add(`} catch (thrown) { ${fault} = thrown; }`);
      const byCall = code.call(code.use(confirm, 'confirm'), `${start}, 0, ${place}, ${target}, ${fault}`, target);
      code.add(`if (${fault} !== undefined || ${count} !== ${before}) { ${byCall} } }`);
    },
  };
}
