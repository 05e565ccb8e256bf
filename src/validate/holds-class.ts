import { layoutOf, type ResolvedLayout } from '../layout/resolve.js';
import { perRevision } from '../layout/revision.js';
import { Fault } from '../wire/fault.js';

function partsOf(layout: ResolvedLayout): unknown[] {
  switch (layout.kind) {
    case 'option':
    case 'convert':
      return [layout.inner];
    case 'array':
      return [layout.item];
    case 'map':
      return [layout.key, layout.value];
    case 'record':
      return layout.fields.map(({ type }) => type);
    case 'enum':
      return layout.variants.flatMap(({ payload }) => payload ?? []);
    case 'invalid':
      throw new Fault('INVALID_SCHEMA', layout.reason);
    default:
      return [];
  }
}

function search(layout: ResolvedLayout, seen: Set<ResolvedLayout>): boolean {
  if (seen.has(layout)) return false;
  seen.add(layout);
  if ((layout.kind === 'record' && layout.Class) || (layout.kind === 'convert' && layout.record)) return true;
  return partsOf(layout).some((part) => search(layoutOf(part), seen));
}

const answers = perRevision(() => new WeakMap<ResolvedLayout, boolean>());

/** Whether an instance of a class can lie anywhere in a value of this layout. */
export function holdsClass(layout: ResolvedLayout): boolean {
  let answer = answers().get(layout);
  if (answer === undefined) {
    answer = search(layout, new Set());
    answers().set(layout, answer);
  }
  return answer;
}
