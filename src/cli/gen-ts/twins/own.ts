import { applied, call, code, core, type Imported, typeOnly } from '../print/code.js';
import type { Twin } from './twin.js';

/** A twin that the user wrote. That of a generic type is a function, beside a generic type of the same name. */
export function ownTwin(imported: Imported, parts: readonly Twin[] = []): Twin {
  if (parts.length === 0) {
    return { type: [imported], values: applied(typeOnly(core('Infer')), code`typeof ${imported}`), hasOwnOrder: true };
  }
  const types = parts.filter(({ values }) => values.length > 0);
  return {
    type: call(imported, ...parts.map(({ type }) => type)),
    values: applied(imported, ...types.map(({ values }) => values)),
    hasOwnOrder: true,
  };
}
