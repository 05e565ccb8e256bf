import { describe } from '../errors/describe.js';
import type { Step } from '../errors/fault.js';
import { defineType } from '../layout/define.js';
import { ABSENT } from '../layout/instances.js';
import type { EnumLayout, FieldLayout, StructLayout } from '../layout/layout.js';
import { layoutOf, type ResolvedLayout } from '../layout/resolve.js';
import { string } from '../layout/scalars.js';
import type { AnyType } from '../layout/type.js';
import { compileMember, finishStruct, gapRule, isUndefined, membersWriter, NO_KEY } from './members.js';
import type { Cell, Compiler, MapShape, Member, Node, StructKeys } from './node.js';
import { optionNode } from './simple-nodes.js';

/** What a flattened field adds to its holder. `shape` is that of a map with these keys alone. */
export type Part = Pick<Node, 'write' | 'shape'> &
  Pick<Member, 'gather' | 'flattened'> &
  Required<Pick<Member, 'isGap'>>;

/** Gives each key of a struct, and of the classes flattened into it, a cell for its value. */
export class KeyTable implements StructKeys {
  readonly byName = new Map<string, Cell>();
  readonly cells: (Cell | undefined)[] = [];
  rest: StructKeys['rest'];
  shared: StructKeys['shared'];
  /** The flattened map. */
  record: MapShape | undefined;
  /** What can be checked only once all fields are added. */
  readonly checks: (() => void)[] = [];
  private readonly open = new Set<StructLayout>();

  constructor(
    readonly compiler: Compiler,
    readonly outermost: StructLayout,
  ) {}

  addStruct(struct: StructLayout, outerSteps: readonly Step[]): Member[] {
    this.open.add(struct);
    const members = struct.fields.map((field) =>
      this.compiler.inField(struct, field, () => {
        const steps = [field.step, ...outerSteps];
        if (!field.flatten) return this.addField(field, steps);
        return this.compiler.buffering(() => this.addFlattened(field, steps));
      }),
    );
    this.open.delete(struct);
    return members;
  }

  private addField(field: FieldLayout, steps: readonly Step[]): Member {
    const index = this.cells.length;
    const cell = { index, member: compileMember(field, index, true, this.compiler), steps };
    this.cells.push(cell);
    for (const name of new Set([field.name, ...(field.aliases ?? [])])) {
      const taker = this.byName.get(name);
      if (taker) {
        const other = taker.steps[0] === undefined ? 'the tag' : `the field ${describe(taker.steps[0])}`;
        this.compiler.refuse(`the key ${describe(name)} belongs to ${other} already; give one of them another name`);
      }
      this.byName.set(name, cell);
    }
    return cell.member;
  }

  private addFlattened(field: FieldLayout, steps: readonly Step[]): Member {
    const declared = layoutOf(field.type);
    const nullable = declared.kind === 'option';
    const type = nullable ? declared.inner : field.type;
    const layout = layoutOf(type);
    const cell = this.cells.length;
    const part =
      ((layout as EnumLayout).flatten?.(layout as never, this as never) as Part | undefined) ??
      this.partOf(type, layout, steps);
    const { write, shape, isGap } = part;
    // Only `gather` reads it.
    const own: Node = { write, read: () => ABSENT, shape };
    const whole = nullable ? optionNode(own, this.compiler.format.option, null) : own;
    const fill = gapRule(field, whole);
    const omitNull = (value: unknown): boolean => value === undefined || value === null;
    return {
      field,
      node: { ...whole, write },
      key: NO_KEY,
      number: undefined,
      omit: nullable ? omitNull : field.optional ? isUndefined : undefined,
      fill,
      gather: (cells, start) => (fill && isGap(cells) ? ABSENT : part.gather?.(cells, start)),
      isGap,
      flattened: part.flattened,
      cell,
    };
  }

  private partOf(type: AnyType, layout: ResolvedLayout, steps: readonly Step[]): Part {
    const isCircular = this.open.has(layout as StructLayout);
    // Compiling it whole reports its own mistakes, and says whether it is a map.
    // The copy of a map is compiled at once, even where the map is flattened again within its own values.
    const { shape } = this.compiler.compile(
      isCircular ? string : layout.kind === 'map' ? defineType({ ...layout }) : type,
    );
    if (layout.kind === 'map' && shape.kind === 'map') return shape.flatten(shape, this as never, steps) as Part;
    if (layout.kind === 'struct' && !layout.tuple && !isCircular) return this.addClass(layout, shape, steps);
    const check = layout.kind === 'scalar' && layout.name === 'unit' ? layout.check : undefined;
    if (!check && layout.kind !== 'invalid')
      this.compiler.refuse('flatten takes another class, a struct, an enum or a record');
    return { write: (_, value) => check?.(value), shape, gather: () => null, isGap: () => true };
  }

  private addClass(struct: StructLayout, shape: Node['shape'], steps: readonly Step[]): Part {
    const members = this.addStruct(struct, steps);
    const writeMembers = membersWriter(members);
    return {
      write(writer, object, outermost) {
        struct.check(object);
        writeMembers(writer, object, outermost);
      },
      shape,
      gather: (cells, start) => finishStruct(struct, members, cells, start),
      isGap: (cells) => members.every(({ isGap, cell }) => isGap?.(cells) ?? cells[cell] === ABSENT),
      flattened: { layout: struct, members },
    };
  }
}
