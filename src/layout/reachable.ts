import type { ConvertLayout, StructLayout } from './layout.js';
import { partsOf } from './parts.js';
import { layoutOf, type ResolvedLayout } from './resolve.js';
import { perRevision } from './revision.js';

/** The layout of a decorated class. */
export type ClassLayout = StructLayout & Required<Pick<StructLayout, 'Class'>>;

const reachable = /* @__PURE__ */ perRevision(
  () => new WeakMap<ResolvedLayout, { all: ResolvedLayout[]; classes: ClassLayout[] }>(),
);

function reachedFrom(root: ResolvedLayout): { all: ResolvedLayout[]; classes: ClassLayout[] } {
  let found = reachable().get(root);
  if (!found) {
    const layouts = new Set([root]);
    for (const layout of layouts) for (const part of partsOf(layout)) layouts.add(layoutOf(part));
    const all = [...layouts].map((layout) => (layout.kind === 'convert' && layout.struct) || layout);
    const classes = all.filter((layout): layout is ClassLayout => layout.kind === 'struct' && !!layout.Class);
    found = { all, classes };
    reachable().set(root, found);
  }
  return found;
}

/** Every layout within a layout, its own included. A transparent class counts as its struct. */
export function layoutsIn(root: ResolvedLayout): ResolvedLayout[] {
  return reachedFrom(root).all;
}

/** Every class that a value of the layout can hold, its own included. */
export function classesIn(root: ResolvedLayout): ClassLayout[] {
  return reachedFrom(root).classes;
}

/** Whether it is a `byFormat` whose compact form leads to classes that the readable one hides behind a conversion. */
export function hasMoreInCompact(layout: ConvertLayout): boolean {
  return !!layout.compact && classesIn(layoutOf(layout.inner)).length < classesIn(layout).length;
}
