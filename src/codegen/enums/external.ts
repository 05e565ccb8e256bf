import type { NamedParts } from '../../compile/enums/external.js';
import { Marks } from '../../compile/enums/marks.js';
import { notOneVariant } from '../../compile/enums/variant.js';
import type { NumberedShape } from '../../compile/node.js';
import type { KeyedFormat } from '../../format/contract.js';
import type { EnumLayout } from '../../layout/layout.js';
import type { Literal } from '../../wire/literal.js';
import { type EnumCode, readCase, readCases, takeMark, wrapped, writeCase, writeCases } from './cases.js';

/** The code of an enum whose variants travel as numbers. */
export function numberedCode(layout: EnumLayout, { tags, payloads }: NumberedShape): EnumCode {
  const marks = tags.literals && new Marks(tags.literals);
  return {
    write: (code, value) =>
      writeCases(code, layout, value, (index) => {
        const addVariant = (): void => {
          if (tags.literals) code.constant(tags.literals[index].bytes);
          else code.add(code.call(code.use(tags.open, 'openVariant'), `${index}`, 'const token'));
          writeCase(code, layout, index, payloads[index], value);
          if (!tags.close) return;
          code.settle();
          code.add(code.call(code.use(tags.close, 'closeVariant'), 'token'));
        };
        if (payloads[index]) code.descend(addVariant);
        else addVariant();
      }),
    read(code, target, start) {
      const place = marks ? takeMark(code, marks) : code.name('variant');
      const enter = code.call(code.use(tags.enter, 'enterVariant'), '', place);
      // A framing that is more than a number may keep the payload's tag, so that nothing of it is in line.
      code.add(marks ? `if (${place} < 0) { ${enter} } {` : `let ${place}; ${enter} { const stop = -1;`);
      readCases(code, place, payloads.keys(), (index) => {
        const addVariant = (): void => readCase(code, layout, index, payloads[index], target, start);
        if (payloads[index]) code.descend(addVariant);
        else addVariant();
      });
      code.add('}');
    },
  };
}

/** The code of an enum that is a conversion of its names. */
export function namesCode(layout: EnumLayout, { node: closures, units: names }: NamedParts): EnumCode {
  return {
    write: (code, value) =>
      writeCases(code, layout, value, (index) => {
        if (layout.identity?.by !== 'value')
          code.add(`${code.use(layout.variants[index].unwrap, 'unwrap')}(${value});`);
        code.constant((names.literals[index] as Literal).bytes);
      }),
    read(code, target, start) {
      const place = takeMark(code, names);
      code.add(`if (${place} < 0) { ${code.byNode(closures, target)} } else try {`);
      readCases(code, place, layout.variants.keys(), (index) =>
        code.add(`${target} = ${wrapped(code, layout, index, '')};`),
      );
      code.catchWithPath(`undefined, ${start}`);
    },
  };
}

/** The code of an enum whose variants are names, or maps from a name to a payload. */
export function namedCode(layout: EnumLayout, parts: NamedParts, { map, peek }: KeyedFormat): EnumCode {
  const { node: closures, payloads, units, keys, readKey } = parts;
  const placesIn = ({ literals }: Marks): number[] => literals.flatMap((literal, index) => (literal ? index : []));
  return {
    write: (code, value) =>
      writeCases(code, layout, value, (index) => {
        const addVariant = (): void => {
          code.constant(((units.literals[index] ?? keys.literals[index]) as Literal).bytes);
          writeCase(code, layout, index, payloads[index], value);
        };
        if (payloads[index]) code.framed(map, '1', addVariant);
        else addVariant();
      }),
    read(code, target, start) {
      const addCase = (index: number): void => readCase(code, layout, index, payloads[index], target, start);
      const isMap = map.head
        ? code.run().prefix(map.head).test()
        : `(reader.pos = pos, ${code.use(peek, 'peek')}(reader) === 'map')`;
      code.add(`if (${isMap}) {`);
      code.entered(map, () => {
        const place = takeMark(code, keys);
        code.add(`if (${place} < 0) { ${code.call(code.use(readKey, 'readKey'), 'extent, start', place)} }`);
        readCases(code, place, placesIn(keys).concat(layout.other ?? []), addCase);
        code.add(`if (${code.more(map, 1)}) throw ${code.use(notOneVariant, 'notOneVariant')}(2, start);`);
        code.add(code.leave(map));
      });
      code.add('} else {');
      const place = takeMark(code, units);
      code.add(`if (${place} < 0) { ${code.byNode(closures, target)} }`);
      readCases(code, place, placesIn(units), addCase);
      code.add('}');
    },
  };
}
