import { Fault } from '../errors/fault.js';
import { partsOf } from '../layout/parts.js';
import { layoutOf, type ResolvedLayout } from '../layout/resolve.js';
import { perRevision } from '../layout/revision.js';

function search(layout: ResolvedLayout, seen: Set<ResolvedLayout>): boolean {
  if (seen.has(layout)) return false;
  seen.add(layout);
  if (layout.kind === 'invalid') throw new Fault('INVALID_SCHEMA', layout.reason);
  if ((layout.kind === 'struct' && layout.Class) || (layout.kind === 'convert' && layout.struct)) return true;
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
