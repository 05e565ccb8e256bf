import type { RustForm } from '../layout/forms.js';
import { partsOf } from '../layout/parts.js';
import { layoutOf, type ResolvedLayout } from '../layout/resolve.js';
import type { Target } from './model.js';

type Test = (layout: ResolvedLayout) => boolean;

/** The form of a layout that Rust has a type for, if the target can use that type. */
export function nativeForm(layout: ResolvedLayout, target: Target): RustForm | undefined {
  const form = 'rust' in layout ? layout.rust : undefined;
  return form?.path && (target !== 'oct' || !(form.crate || form.needsSerde)) ? form : undefined;
}

/** A scalar's fallback counts too, since Rust declares that in its place. */
function layoutsIn(layout: ResolvedLayout): ResolvedLayout[] {
  const parts = layout.kind === 'scalar' && layout.fallback ? [layout.fallback] : partsOf(layout);
  return parts.map(layoutOf);
}

/** Every layout inside `start`, looking only into those that pass `through`. It has `start` if that holds itself. */
export function inside(start: ResolvedLayout, through: Test = () => true): Set<ResolvedLayout> {
  const found = new Set(through(start) ? layoutsIn(start) : []);
  for (const layout of found) {
    if (through(layout)) for (const part of layoutsIn(layout)) found.add(part);
  }
  return found;
}

/** Whether the layout, or any inside it, passes the test. */
export function holds(layout: ResolvedLayout, test: Test): boolean {
  return test(layout) || [...inside(layout)].some(test);
}

/** Whether Rust keeps its parts in place, and not on the heap. */
export function isInline(layout: ResolvedLayout): boolean {
  return layout.kind === 'array' ? layout.length !== undefined : layout.kind !== 'map';
}

/** Whether its Rust type has `Eq` and `Hash`. */
export function isHashable(layout: ResolvedLayout): boolean {
  return !holds(
    layout,
    (part) =>
      part.kind === 'map' ||
      part.kind === 'dynamic' ||
      (part.kind === 'convert' && part.isSet === true) ||
      (part.kind === 'scalar' && (part.name === 'f32' || part.name === 'f64')),
  );
}

/** Whether a derived `Ord` would be missing for this part, or differ from the order that `sorted` gives it. */
function breaksOrder(part: ResolvedLayout): boolean {
  if ('rust' in part && part.rust?.lacksOrd) return true;
  switch (part.kind) {
    case 'scalar':
      return part.name === 'f32' || part.name === 'f64';
    case 'convert':
      if (part.isSet) return !part.order;
      return !!part.compact || (!!part.rank && !part.rust?.path);
    case 'map':
      return !part.order;
    case 'enum': {
      // serde's enums are declared without their discriminants, and with `other` last.
      if ((part.other ?? part.variants.length - 1) !== part.variants.length - 1) return true;
      const numbers = part.variants.map(({ discriminant = 0n }) => discriminant);
      return numbers.some((number, index) => index > 0 && number <= numbers[index - 1]);
    }
    default:
      return part.kind === 'dynamic';
  }
}

/** Whether its Rust type can have the `Ord` that `sorted` goes by. */
export function isOrdered(layout: ResolvedLayout): boolean {
  const isOwn = (part: ResolvedLayout): boolean => part.kind !== 'convert' || !part.rank;
  return ![layout, ...inside(layout, isOwn)].some(breaksOrder);
}

/** Whether its Rust type has Oct's `SizedEncode`. */
export function isSized(layout: ResolvedLayout): boolean {
  const isText = (part: ResolvedLayout): boolean => part.kind === 'scalar' && /^(string|binary)$/.test(part.name);
  const isChar = (part: ResolvedLayout): boolean => part.kind === 'scalar' && part.name === 'char';
  // Oct has its own form of the standard library's conversions, such as an address, and each has a bound.
  const isStd = (part: ResolvedLayout): boolean => part.kind === 'convert' && !!nativeForm(part, 'oct');
  const parts = [layout, ...inside(layout, (part) => !isChar(part) && !isStd(part))];
  const isVarint = (part: ResolvedLayout): boolean => part.kind === 'convert' && part.isVarint === true;
  return parts.every((part) => isInline(part) && !isText(part) && !isVarint(part) && !inside(part).has(part));
}
