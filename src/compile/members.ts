import { describe } from '../errors/describe.js';
import { Fault, type Step, within } from '../errors/fault.js';
import type { Leaf, WireFormat } from '../format/contract.js';
import { ABSENT, assemble, isAbsent, readField } from '../layout/instances.js';
import type { FieldLayout, StructLayout } from '../layout/layout.js';
import { isNullable } from '../layout/resolve.js';
import { Literal } from '../wire/literal.js';
import type { Compiler, Member, Node, StructShape, Write } from './node.js';
import { NumberField } from './number-field.js';
import { noneOf, optionNode } from './simple-nodes.js';

export const NO_KEY = /* @__PURE__ */ new Literal([]);

/** The leaf for the names of fields and variants. */
export function nameLeaf(format: WireFormat): Leaf<string> {
  return ((format.keyed && format.keys) || format.leaves).string as Leaf<string>;
}

export function keyFor(name: string, compiler: Compiler): Literal {
  try {
    return Literal.of((writer) => nameLeaf(compiler.format).write(writer, name));
  } catch (thrown) {
    compiler.refuse(within(thrown, undefined).reason);
    return NO_KEY;
  }
}

function omitRule({ optional, skipIf }: FieldLayout): Member['omit'] {
  if (!optional) return skipIf;
  return skipIf ? (value) => value === undefined || skipIf(value) : isUndefined;
}

export function isUndefined(value: unknown): boolean {
  return value === undefined;
}

export function gapRule({ makeDefault, optional, computed }: FieldLayout, node: Node): Member['fill'] {
  return makeDefault ?? (optional || computed ? () => ABSENT : noneOf(node));
}

/** A field that is not flattened. */
export function compileMember(field: FieldLayout, cell: number, hasKey: boolean, compiler: Compiler): Member {
  const { format } = compiler;
  const own = compiler.compile(field.type);
  const fill = gapRule(field, own);
  if (field.skipIf && !hasKey)
    compiler.refuse(`${format.name} has no keys, so it cannot leave a field out; drop skipIf`);
  if (field.skipIf && !fill)
    compiler.refuse('skipIf leaves a gap that cannot be read; add default, optional or option');
  // With keys, an optional option or unit tells absent from null by the key alone.
  const wrapped = field.optional && !(hasKey && isNullable(field.type));
  const key = hasKey ? keyFor(field.name, compiler) : NO_KEY;
  const node = wrapped ? optionNode(own, format.option, undefined) : own;
  const isSkipped = field.computed && format.keyed;
  const { shape } = node;
  return {
    field,
    node: isSkipped ? { ...node, read: format.skip } : node,
    key,
    number: shape.kind === 'leaf' && !isSkipped ? NumberField.of(key, shape.name, shape.leaf) : undefined,
    omit: hasKey ? omitRule(field) : undefined,
    fill,
    gather: undefined,
    flattened: undefined,
    cell,
  };
}

/** The fields whose values travel, in their order. A flattened map is `undefined` here. */
export function cellsOf({ keys, members }: StructShape): readonly (Member | undefined)[] {
  return keys ? keys.cells.map((cell) => cell?.member) : members;
}

/** Writes the fields of an object, without the framing around them. */
export function membersWriter(members: readonly Member[]): Write {
  return (writer, object, outermost = object) => {
    let index = 0;
    try {
      for (; index < members.length; index++) {
        const { field, key, node, omit, number } = members[index];
        const value = readField(field, object);
        if (omit?.(value) || number?.write(writer, value)) continue;
        key.write(writer);
        node.write(writer, value, outermost);
      }
    } catch (thrown) {
      throw within(thrown, members[index].field.step);
    }
  };
}

/** A key that no field declares is an enum's tag or content, which cannot be made optional. */
export function missingKey(name: string, offset?: number, isDeclared = false): Fault {
  const remedy = isDeclared
    ? 'if the sender may leave it out, declare it optional or give it a default'
    : 'check that both sides tag the enum in the same way';
  const fault = new Fault('MISSING_FIELD', `the key ${describe(name)} is missing; ${remedy}`, offset);
  fault.missing = name;
  return fault;
}

export function fillGap({ field, fill }: Member, start?: number): unknown {
  if (!fill) throw missingKey(field.name, start, field.step !== undefined);
  return fill();
}

/** Makes the struct's value once its cells are read: first all gaps are filled, then the instance is made. */
export function finishStruct(
  layout: StructLayout,
  members: readonly Member[],
  cells: unknown[],
  start?: number,
): unknown {
  // Until the first flattened field, each member's value is in the cell of the same number.
  let values = cells;
  let step: Step;
  try {
    for (let index = 0; index < members.length; index++) {
      const member = members[index];
      if (values === cells && member.cell === index && !member.gather && !isAbsent(cells[index])) continue;
      step = member.field.step;
      if (values === cells && (member.gather || member.cell !== index)) values = cells.slice(0, index);
      const value = member.gather ? member.gather(cells, start) : cells[member.cell];
      values[index] = value === ABSENT ? fillGap(member, start) : value;
    }
  } catch (thrown) {
    throw within(thrown, step, start);
  }
  return assemble(layout, values, start);
}
