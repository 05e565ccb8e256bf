import { Fault, formatPath, type Step } from '../errors/fault.js';
import type { WireFormat } from '../format/contract.js';
import type { Compilable, FieldLayout, InvalidLayout, ScalarLayout, StructLayout } from '../layout/layout.js';
import { layoutOf, type ResolvedLayout } from '../layout/resolve.js';
import { string } from '../layout/scalars.js';
import type { AnyType } from '../layout/type.js';
import type { Cursor } from '../wire/limits.js';
import { SHALLOW } from '../wire/stack.js';
import { counting, type Direction, stackPlacer, stackUseOfField } from './deep.js';
import { costOf } from './memory.js';
import type { Compiler, Node, OpenShape } from './node.js';
import { convertNode, leafNode, optionNode } from './simple-nodes.js';
import { compileStruct } from './struct.js';

/** Sees each node as it is made, and may put another with the same behaviour in its place. */
export type Refine = (node: Node, layout: ResolvedLayout) => Node;

/** The compiler that a layout brings. */
type Compile = (layout: ResolvedLayout, compiler: Compiler) => Node;

/** The one walk from a layout to a node. */
class Walk implements Compiler {
  /** Joins the cache only if the whole type turns out to be sound. */
  readonly made = new Map<ResolvedLayout, Node>();
  private readonly madeBuffered = new Map<ResolvedLayout, Node>();
  format: WireFormat;
  readonly mistakes = new Set<string>();
  firstPath: Step[] | undefined;
  private readonly path: Step[] = [];
  private readonly refusing = new Set<InvalidLayout>();
  private where = '';

  constructor(
    private readonly plainFormat: WireFormat,
    private readonly cache: WeakMap<object, Node>,
    private readonly refine: Refine | undefined,
  ) {
    this.format = plainFormat;
  }

  compileWhole(type: AnyType, format: WireFormat): Node {
    this.format = format;
    const node = this.compile(type);
    const mistakes = [...this.mistakes];
    if (mistakes.length === 0) return node;
    const list = mistakes.length === 1 ? mistakes : [`the declaration has ${mistakes.length} mistakes:`, ...mistakes];
    const fault = new Fault('INVALID_SCHEMA', list.join('\n- '));
    fault.steps.push(...(this.firstPath ?? []).reverse());
    throw fault;
  }

  compile(type: AnyType): Node {
    const layout = layoutOf(type);
    if (layout.kind === 'invalid') return this.refuseWithParts(layout);
    const isPlain = this.format === this.plainFormat;
    const made = isPlain ? this.made : this.madeBuffered;
    const known = (isPlain && this.cache.get(layout)) || made.get(layout);
    if (known) return known;

    const shape: OpenShape = { kind: 'open' };
    const { plainFormat, format } = this;
    const deep: Partial<Record<Direction, Node>> = {};
    function targetAt({ depth }: Cursor, direction: Direction): Node {
      if (depth <= SHALLOW) return shape.target as Node;
      deep[direction] ??= new DeepWalk(plainFormat, direction).compileWhole(type, format);
      return deep[direction];
    }
    made.set(layout, {
      write: (writer, value) => targetAt(writer, 'write').write(writer, value),
      read(reader) {
        reader.spend(costOf(shape.target as Node));
        return targetAt(reader, 'read').read(reader);
      },
      shape,
    });
    const mistakesBefore = this.mistakes.size;
    const node = this.build(layout);
    shape.target = this.refine && this.mistakes.size === 0 ? this.refine(node, layout) : node;
    // A type that is refused is compiled again in the next field that has it, so that each field is named.
    if (this.mistakes.size > mistakesBefore && layout.kind !== 'struct') made.delete(layout);
    else made.set(layout, shape.target);
    return shape.target;
  }

  inField<T>(struct: StructLayout, field: FieldLayout, action: () => T): T {
    const outer = this.where;
    // A struct without a class has no name of its own, and goes by the field that holds it.
    if (field.step !== undefined) {
      const step = formatPath(['_', field.step]).slice(1);
      this.where = `${struct.Class ? struct.name : outer || struct.name}${step}`;
    }
    this.path.push(field.step);
    const result = action();
    this.path.pop();
    this.where = outer;
    return result;
  }

  buffering<T>(action: () => T): T {
    return this.inFormat((this.format.keyed && this.format.buffered) || this.format, action);
  }

  private inFormat<T>(format: WireFormat, action: () => T): T {
    const outer = this.format;
    this.format = format;
    try {
      return action();
    } finally {
      this.format = outer;
    }
  }

  refuse(reason: string): Node {
    this.note(this.where ? `${this.where}: ${reason}` : reason);
    return this.compile(string);
  }

  private refuseWithParts(layout: InvalidLayout): Node {
    const node = this.refuse(layout.reason);
    // A part may lead back to the layout itself.
    if (this.refusing.has(layout)) return node;
    this.refusing.add(layout);
    for (const part of layout.parts ?? []) this.compile(part);
    this.refusing.delete(layout);
    return node;
  }

  private note(mistake: string): void {
    this.firstPath ??= [...this.path];
    this.mistakes.add(mistake);
  }

  private build(layout: Exclude<ResolvedLayout, { kind: 'invalid' }>): Node {
    try {
      const other = layout.kind === 'convert' && layout.inFormat?.(this.format.traits, this.format.name);
      if (other) return this.compile(other);
      const own = (layout as Compilable).compile as Compile | undefined;
      // A dynamic value has no declared type that buffering could lose.
      if (own)
        return this.inFormat(layout.kind === 'dynamic' ? this.plainFormat : this.format, () => own(layout, this));
      switch (layout.kind) {
        case 'scalar':
          return this.scalar(layout);
        case 'convert': {
          const { struct, inner } = layout;
          const compileInner = (): Node => this.compile(inner);
          return convertNode(struct ? this.inField(struct, struct.fields[0], compileInner) : compileInner(), layout);
        }
        case 'option':
          return optionNode(this.compile(layout.inner), this.format.option, null, layout.boxed);
      }
      // Every other kind brings its own compiler.
      const struct = layout as StructLayout;
      for (const mistake of struct.mistakes ?? []) this.note(mistake);
      return compileStruct(struct, this);
    } catch (thrown) {
      if (thrown instanceof Fault) return this.refuse(thrown.reason);
      throw thrown;
    }
  }

  private scalar({ name, check, fallback }: ScalarLayout): Node {
    const leaf = this.format.leaves[name];
    const remedy =
      this.format.refuses?.[name] ?? (!leaf && !fallback && 'use a narrower type, or convert it to a string');
    if (remedy) return this.refuse(`${this.format.name} cannot carry ${name}; ${remedy}`);
    return leaf ? leafNode(name, check, leaf) : this.compile(fallback as AnyType);
  }
}

/** The walk for the levels below `SHALLOW`. See deep.ts. */
class DeepWalk extends Walk {
  private readonly placers = new Map<WireFormat, ReturnType<typeof stackPlacer>>();
  private stack = 0;

  constructor(
    format: WireFormat,
    private readonly direction: Direction,
  ) {
    super(format, new WeakMap(), undefined);
  }

  override compile(type: AnyType): Node {
    const { stack, format, placers } = this;
    const placer = placers.get(format) ?? stackPlacer(this.direction);
    placers.set(format, placer);
    const place = placer(type, stack);
    this.stack = place.inner;
    const node = super.compile(type);
    this.stack = stack;
    return place.shift === 0 ? node : counting(node, place);
  }

  override inField<T>(struct: StructLayout, field: FieldLayout, action: () => T): T {
    const { stack } = this;
    this.stack += stackUseOfField(struct, field)?.[this.direction] ?? 0;
    const result = super.inField(struct, field, action);
    this.stack = stack;
    return result;
  }
}

/** Compiles a type, adding its nodes to `cache`. Throws one `INVALID_SCHEMA` fault that lists all its mistakes. */
export function compileType(type: AnyType, format: WireFormat, cache: WeakMap<object, Node>, refine?: Refine): Node {
  const walk = new Walk(format, cache, refine);
  const node = walk.compileWhole(type, format);
  for (const [layout, made] of walk.made) cache.set(layout, made);
  return node;
}
