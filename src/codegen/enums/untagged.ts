import type { ChoiceShape, Node } from '../../compile/node.js';
import type { EnumLayout } from '../../layout/layout.js';
import { type EnumCode, writeCase, writeCases } from './cases.js';

/** The code of an untagged enum. The closures try the variants, each of which runs its own generated code. */
export function untaggedCode(layout: EnumLayout, closures: Node): EnumCode {
  const payloads = (closures.shape as ChoiceShape).choices.map(({ node }) => node as Node);
  return {
    write: (code, value) =>
      writeCases(code, layout, value, (index) => {
        const isUnit = !layout.variants[index].payload;
        writeCase(code, layout, index, isUnit ? undefined : payloads[index], value);
        if (isUnit) code.value(payloads[index], 'null');
      }),
    read: (code, target) => void code.add(code.byNode(closures, target)),
  };
}
