import { within } from '../errors/fault.js';
import { adviceFor, notAType } from './advice.js';
import { classBody, nameOf } from './class-layout.js';
import { copiedClassMistake } from './copied-class.js';
import { isDecorated, lineage } from './declaration.js';
import { ownLayout } from './define.js';
import type { Layout, LazyLayout } from './layout.js';
import { perRevision, watchDeclaration } from './revision.js';
import { type Class } from './type.js';

export type ResolvedLayout = Exclude<Layout, LazyLayout>;

const resolved = perRevision(() => new WeakMap<object, ResolvedLayout>());

/** The layout of anything that stands for a type. It is the same object each time, which ends every recursion. */
export function layoutOf(type: unknown): ResolvedLayout {
  const own = ownLayout(type);
  if (own && own.kind !== 'lazy') return own;
  if (!own && typeof type !== 'function') return { kind: 'invalid', reason: notAType(type) };
  const known = resolved().get(type as object);
  if (known) return known;
  const layout = (own ? own.resolve() : layoutOfFunction(type as Class)) as ResolvedLayout;
  // A mistake may mend itself, as when an arrow names a class whose module is still loading.
  if (layout.kind !== 'invalid') resolved().set(type as object, layout);
  return layout;
}

/** Whether null is one of its values on the wire: an option or `unit`, perhaps behind conversions. */
export function isNullable(type: unknown, seen: readonly Layout[] = []): boolean {
  const layout = layoutOf(type);
  if (layout.kind === 'convert') return !seen.includes(layout) && isNullable(layout.inner, [...seen, layout]);
  return layout.kind === 'option' || (layout.kind === 'scalar' && layout.name === 'unit');
}

/** Whether it is a function that returns a type. A class has a read-only `prototype`, also after Babel has made it a function. */
export function isThunk(type: unknown): type is () => unknown {
  if (typeof type !== 'function' || ownLayout(type) || isDecorated(type)) return false;
  return type.length === 0 && Object.getOwnPropertyDescriptor(type, 'prototype')?.writable !== false;
}

/** A class that has or is a variant gets its layout from the code that `@NsonVariant` brought. */
function classLayout(Class: Class): Layout {
  const declarations = lineage(Class).map(watchDeclaration);
  const asEnum = declarations.find((declaration) => declaration?.asEnum)?.asEnum;
  return asEnum?.(Class) ?? declarations[0]?.rules?.lacksVariants(Class) ?? classBody(Class);
}

function layoutOfFunction(type: Class): Layout {
  if (isDecorated(type)) return classLayout(type);
  if (!isThunk(type)) {
    const remedy =
      adviceFor(type) ??
      copiedClassMistake(type) ??
      'decorate its fields with @NsonField, or use a type with its arguments, such as array(u8)';
    return { kind: 'invalid', reason: `${nameOf(type)} is not a decorated class; ${remedy}` };
  }
  try {
    return layoutOf((type as () => unknown)());
  } catch (thrown) {
    const { reason } = within(thrown, undefined);
    return { kind: 'invalid', reason: `its type is not ready (${reason}); use the class only after all have loaded` };
  }
}
