import { describe } from '../errors/describe.js';
import { Fault, type Step, within } from '../errors/fault.js';
import { ABSENT } from '../layout/instances.js';
import type { FieldLayout, StructLayout } from '../layout/layout.js';
import { layoutOf } from '../layout/resolve.js';
import { scalarNameOf, string } from '../layout/scalars.js';
import { compileMember, finishStruct, gapRule, isUndefined, membersWriter, NO_KEY } from './members.js';
import type { Cell, Compiler, MapShape, Member, Node, StructKeys } from './node.js';

/** What a flattened field adds to its holder. */
type Part = Pick<Node, 'write'> & Pick<Member, 'gather' | 'flattened'>;

/** Gives each key of a struct, and of the classes flattened into it, a cell for its value. */
export class KeyTable implements StructKeys {
  readonly byName = new Map<string, Cell>();
  readonly cells: (Cell | undefined)[] = [];
  rest: StructKeys['rest'];
  private readonly open = new Set<StructLayout>();

  constructor(private readonly compiler: Compiler) {}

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
    const isCircular = layout.kind === 'struct' && this.open.has(layout);
    // Compiling it whole reports its own mistakes, and says whether it is a map.
    const whole = this.compiler.compile(isCircular ? string : field.type);
    const { shape } = this.compiler.compile(isCircular ? string : type);
    const first = this.cells.length;
    let part: Part = { write() {}, gather: undefined };
    if (layout.kind === 'struct' && !layout.tuple && !isCircular) part = this.addClass(layout, steps);
    else if (layout.kind === 'map' && scalarNameOf(layout.key) === 'string' && shape.kind === 'map')
      part = this.addRest(shape, steps);
    else if (layout.kind !== 'invalid') this.compiler.refuse('flatten takes another class, a struct or a record');

    const end = this.cells.length;
    const fill = gapRule(field, whole);
    const isGap = (cells: unknown[]): boolean => cells.slice(first, end).every((value) => value === ABSENT);
    const omitNull = (value: unknown): boolean => value === undefined || value === null;
    return {
      field,
      node: { write: part.write, read: whole.read, shape: whole.shape },
      key: NO_KEY,
      number: undefined,
      omit: nullable ? omitNull : field.optional ? isUndefined : undefined,
      fill,
      gather: (cells, start) => (fill && isGap(cells) ? ABSENT : part.gather?.(cells, start)),
      flattened: part.flattened,
      cell: first,
    };
  }

  private addClass(struct: StructLayout, steps: readonly Step[]): Part {
    const members = this.addStruct(struct, steps);
    const writeMembers = membersWriter(members);
    return {
      write(writer, object) {
        struct.check(object);
        writeMembers(writer, object);
      },
      gather: (cells, start) => finishStruct(struct, members, cells, start),
      flattened: { layout: struct, members },
    };
  }

  private addRest(map: MapShape, steps: readonly Step[]): Part {
    if (this.rest) this.compiler.refuse('only one record can be flattened into a class; merge them');
    const index = this.cells.push(undefined) - 1;
    this.rest = { index, map, steps };
    return {
      write: (writer, collection) => map.writeEntries(writer, checkFreeKeys(map.layout.entries(collection), this)),
      gather: (cells) => (cells[index] === ABSENT ? map.layout.create() : cells[index]),
    };
  }
}

/** Passes on the entries of a flattened map, unless one has the key of a field. */
export function checkFreeKeys<Entry extends readonly unknown[]>(entries: Entry[], { byName }: StructKeys): Entry[] {
  const taken = entries.find(([key]) => byName.has(key as string));
  if (!taken) return entries;
  throw within(new Fault('INVALID_VALUE', 'a declared field has this key; set that field instead'), taken[0] as string);
}
