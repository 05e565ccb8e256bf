import { within } from '../errors/fault.js';
import type { Framing, KeyedFormat } from '../format/contract.js';
import { USE_PAIRS } from '../layout/advice.js';
import { wrongLength } from '../layout/checks.js';
import { ABSENT, assemble } from '../layout/instances.js';
import type { StructLayout } from '../layout/layout.js';
import { KeyTable } from './key-table.js';
import { keyedReader, withinAll } from './keyed-reader.js';
import { cellsOf, compileMember, finishStruct, membersWriter } from './members.js';
import { structCost } from './memory.js';
import type { Compiler, Member, Node, StructShape } from './node.js';

function orderedReader(
  layout: StructLayout,
  members: readonly Member[],
  { more, leave }: Framing,
): StructShape['resume'] {
  return (reader, extent, start, values, count) => {
    for (let index = count; index < members.length; index++) {
      if (!more(reader, extent, index)) throw wrongLength(members.length, index, start);
      try {
        values[index] = members[index].node.read(reader);
      } catch (thrown) {
        throw within(thrown, members[index].field.step);
      }
    }
    if (more(reader, extent, members.length)) throw wrongLength(members.length, 'more', start);
    leave(reader, extent);
    reader.ascend();
    return finishStruct(layout, members, values, start);
  };
}

/** A tuple, or any struct in a positional format. */
function orderedShape(layout: StructLayout, compiler: Compiler): StructShape {
  const { format } = compiler;
  const framing = format.keyed ? format.sequence : format.tuple(layout.fields.length);
  if (layout.isReordered) compiler.refuse(`${format.name} needs the position of each field; ${USE_PAIRS}`);
  const members = layout.fields.map((field, index) =>
    compiler.inField(layout, field, () => {
      if (field.flatten)
        compiler.refuse(`${format.name} has no keys, so it cannot flatten; a plain field has the same effect`);
      return compileMember(field, index, false, compiler);
    }),
  );
  return { kind: 'struct', layout, members, framing, resume: orderedReader(layout, members, framing) };
}

function keyedShape(layout: StructLayout, format: KeyedFormat, compiler: Compiler): StructShape {
  const table = new KeyTable(compiler, layout);
  const members = table.addStruct(layout, []);
  for (const check of table.checks) check();
  const resume = keyedReader(layout, members, table, format);
  return { kind: 'struct', layout, members, framing: format.map, keys: table, resume };
}

export function compileStruct(layout: StructLayout, compiler: Compiler): Node {
  const { format } = compiler;
  const shape = format.keyed && !layout.tuple ? keyedShape(layout, format, compiler) : orderedShape(layout, compiler);
  const { framing, members, keys, resume } = shape;
  const { open, close, enter, more, leave } = framing;
  const { check } = layout;
  const writeMembers = membersWriter(members);
  const cost = structCost(members, layout.tuple);
  const count = keys ? 0 : members.length;
  const cells = cellsOf(shape);
  // A framing that has to be asked before each field is left to `resume`.
  const inOrder = keys || framing.head === null ? cells.length : 0;
  const hasGaps = members.some(({ field }) => field.optional || field.flatten);
  return {
    write(writer, object) {
      check(object);
      writer.descend();
      const token = open(writer, count);
      writeMembers(writer, object);
      close(writer, token);
      writer.ascend();
    },
    read(reader) {
      const start = reader.pos;
      reader.descend();
      const extent = enter(reader);
      reader.spend(cost);
      const values = new Array(cells.length);
      const stop = keys === undefined ? reader.end : extent;
      let isFull = !hasGaps;
      let index = 0;
      try {
        // Keys mostly come in the order of writing, and then there is nothing to look up.
        for (; index < inOrder; index++) {
          const member = cells[index];
          if (member?.number?.take(reader, stop)) {
            values[index] = member.number.taken(reader);
          } else if (member !== undefined && (keys === undefined || member.key.take(reader, extent))) {
            values[index] = member.node.read(reader);
          } else if (member === undefined || member.fill) {
            values[index] = ABSENT;
            isFull = false;
          } else break;
        }
      } catch (thrown) {
        throw withinAll(thrown, keys?.cells[index]?.steps ?? [members[index].field.step]);
      }
      if (index < cells.length || more(reader, extent, count)) return resume(reader, extent, start, values, index);
      leave(reader, extent);
      reader.ascend();
      return isFull ? assemble(layout, values, start) : finishStruct(layout, members, values, start);
    },
    shape,
  };
}
