// Two variant classes with one name are a mistake, unless the second comes from a module that was evaluated again.
import { type Declaration, declarationOf, lineage } from '../../layout/declaration.js';
import type { Class } from '../../layout/type.js';

/** The variants of the modules that are loading now. A reload happens later, or after the old class was used. */
const justDeclared = new Set<Declaration>();

/** Notes where and when a variant is declared. */
export function noteOrigin(declaration: Declaration, origin: Error): void {
  declaration.origin = origin;
  if (justDeclared.size === 0) Promise.resolve().then(() => justDeclared.clear());
  justDeclared.add(declaration);
}

/** The file that called `NsonVariant`, without the query that a reloader adds. webpack renames a reloaded file. */
function fileOf({ origin }: Declaration): string | undefined {
  const [, caller] = origin?.stack?.match(/[^\s(@]+(?=:\d+:\d+\)?$)/gm) ?? [];
  return caller?.includes('.hot-update.') ? undefined : caller?.split('?')[0];
}

/** Whether `New`, which has this declaration, is a newer copy of `Old`. */
export function isReloadOf(Old: Class, New: Class, declaration: Declaration): boolean {
  const old = declarationOf(Old) as Declaration;
  const namesOf = (Class: Class): string => String(lineage(Class).map(({ name }) => name));
  if (Old === New || New.name === '' || namesOf(Old) !== namesOf(New)) return false;
  if (old.variant?.name !== declaration.variant?.name) return false;
  const [oldFile, newFile] = [fileOf(old), fileOf(declaration)];
  if (oldFile && newFile && oldFile !== newFile) return false;
  // In a bundle all modules share one file. There, different classes that load together are no reload.
  const fieldsOf = ({ fields }: Declaration): string => String(fields.map(({ property }) => String(property)));
  const isUnchanged = String(Old) === String(New) && fieldsOf(old) === fieldsOf(declaration);
  return isUnchanged || !justDeclared.has(old) || old.watchers.size > 0;
}
