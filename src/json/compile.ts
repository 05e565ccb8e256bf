import { stackPlacer } from '../compile/deep.js';
import { describe } from '../errors/describe.js';
import { mismatch } from '../errors/fault.js';
import type { DynamicLayout } from '../layout/layout.js';
import { layoutOf, type ResolvedLayout } from '../layout/resolve.js';
import { perRevision } from '../layout/revision.js';
import type { AnyType } from '../layout/type.js';
import { scalarKindOf } from '../value/kind.js';
import { SHALLOW } from '../wire/stack.js';
import { arrayMapping, mapMapping, setMapping, tupleMapping } from './collections.js';
import { isDataObject } from './data.js';
import { enumMapping } from './enums.js';
import { engineFor } from './generated/engine.js';
import { ownFormMapping, scalarMapping } from './leaves.js';
import { type Compile, type Direction, type Mapping } from './mapping.js';
import type { Pass } from './pass.js';
import { costOfType, planOf } from './plan.js';
import { structMapping } from './struct.js';
import { converted, optional } from './wrappers.js';

function kindOfData(data: unknown, pass: Pass): string | undefined {
  if (Array.isArray(data)) return 'array';
  if (isDataObject(data)) return 'map';
  const isScalar = data === null || typeof data === 'string' || typeof data === 'boolean' || Number.isFinite(data);
  return isScalar || pass.isLong(data) ? scalarKindOf(data) : undefined;
}

function dynamicMapping({ members, classify }: DynamicLayout, compile: Compile): Mapping {
  const kinds = Object.fromEntries(
    Object.entries(members).map(([kind, type]) => [kind, { mapping: compile(type), cost: costOfType(type) }]),
  );
  return {
    write: (value, pass) => kinds[classify(value)].mapping.write(value, pass),
    read(data, pass) {
      const kind = kindOfData(data, pass);
      if (!kind) throw mismatch('a value that NSON has too', describe(data));
      const { mapping, cost } = kinds[kind];
      pass.spend(cost);
      return mapping.read(data, pass);
    },
  };
}

function build(type: AnyType, layout: ResolvedLayout, compile: Compile): Mapping {
  switch (layout.kind) {
    case 'scalar':
      return scalarMapping(layout) ?? compile(layout.fallback as AnyType);
    case 'convert':
      if (layout.isSet) return setMapping(layout, compile);
      return layout.json ? ownFormMapping(layout.json) : converted(compile(layout.inner), layout.to, layout.from);
    case 'option':
      return optional(compile(layout.inner), costOfType(layout.inner), null, layout.boxed);
    case 'array':
      return arrayMapping(planOf(type), compile);
    case 'map':
      return mapMapping(layout, compile);
    case 'struct':
      return (layout.tuple ? tupleMapping : structMapping)(planOf(type), compile);
    case 'enum':
      return enumMapping(layout, compile);
    default:
      // An invalid layout does not get past its plan.
      return dynamicMapping(layout as DynamicLayout, compile);
  }
}

/** Mappings by layout, and also by the type that was asked for, for each value of the option `jit`. */
const caches = /* @__PURE__ */ perRevision(() => ({
  whenHot: new WeakMap<object, Mapping>(),
  atOnce: new WeakMap<object, Mapping>(),
  never: new WeakMap<object, Mapping>(),
}));

/** The mapping of a type. Each is made once. Throws one `INVALID_SCHEMA` fault that lists all its mistakes. */
export function mappingFor(root: AnyType, jit: boolean | undefined): Mapping {
  const { whenHot, atOnce, never } = caches();
  const cache = jit === undefined ? whenHot : jit ? atOnce : never;
  return cache.get(root) ?? compileAndKeep(root, engineFor(jit), cache, engineFor(false));
}

/** What becomes of a type's closures. An engine is one. */
type Finish = (closures: Mapping, type: AnyType) => Mapping;

/** As `mappingFor`, with a cache of its own, in which `finish` has had its say on every part. */
export function mappingsWith(finish: Finish): (root: AnyType) => Mapping {
  const cache = perRevision(() => new WeakMap<object, Mapping>());
  return (root) => cache().get(root) ?? compileAndKeep(root, finish, cache(), finish);
}

/** Compiles a type for the levels below `SHALLOW`. See compile/deep.ts. */
function compileDeep(root: AnyType, finish: Finish, direction: Direction): Mapping {
  const made = new Map<object, Mapping | undefined>();
  const placer = stackPlacer(direction);
  const compileAt =
    (start: number): Compile =>
    (type, more) => {
      const layout = layoutOf(type);
      const { inner, shift, needed } = placer(type, start + (more?.[direction] ?? 0));
      if (!made.has(layout))
        made.set(layout, undefined).set(layout, finish(build(type, layout, compileAt(inner)), type));
      const target = (): Mapping => made.get(layout) as Mapping;
      const counting = (own: Direction) => (input: unknown, pass: Pass) => {
        pass.useStack(shift, needed);
        try {
          return target()[own](input, pass);
        } finally {
          pass.stack -= shift;
        }
      };
      return shift === 0 ? target() : { write: counting('write'), read: counting('read'), key: target()?.key };
    };
  return compileAt(0)(root);
}

/** Stands for the mapping that `target` gives, and changes to the one for deep values. */
function standIn(type: AnyType, finish: Finish, target: () => Mapping): Mapping {
  const deep: Partial<Record<Direction, Mapping>> = {};
  function targetAt({ depth }: Pass, direction: Direction): Mapping {
    if (depth <= SHALLOW) return target();
    deep[direction] ??= compileDeep(type, finish, direction);
    return deep[direction];
  }
  return {
    write: (value, pass) => targetAt(pass, 'write').write(value, pass),
    read: (data, pass) => targetAt(pass, 'read').read(data, pass),
  };
}

function compileAndKeep(root: AnyType, finish: Finish, cache: WeakMap<object, Mapping>, finishDeep: Finish): Mapping {
  planOf(root);
  const made = new Map<object, Mapping>();
  let isDone = false;
  const compile: Compile = (type) => {
    const layout = layoutOf(type);
    const earlier = cache.get(layout) ?? made.get(layout);
    // A flattened enum asks for its fields only when it reads, and one of them may lead back to it.
    if (earlier) return isDone ? standIn(type, finishDeep, () => earlier) : earlier;
    // A type that refers to itself finds this in its place.
    made.set(
      layout,
      standIn(type, finishDeep, () => mapping),
    );
    const mapping = finish(build(type, layout, compile), type);
    made.set(layout, mapping);
    return mapping;
  };
  const mapping = compile(root);
  isDone = true;
  for (const [key, part] of made.set(root, mapping)) cache.set(key, part);
  return mapping;
}
