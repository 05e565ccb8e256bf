import { declarationOf, lineage } from './declaration.js';
import type { Class } from './type.js';

/**
 * The mistake in a class that stems from one of Nest's mapped types, which copy a class without its declaration.
 * Their results extend nothing and carry no mark, so they are known by the call in their constructor.
 */
export function copiedClassMistake(value: unknown): string | undefined {
  const Root = typeof value === 'function' ? lineage(value as Class).pop() : undefined;
  if (!Root || declarationOf(Root) || !/inheritPropertyInitializers\W*\(this,/.test(String(Root))) return undefined;
  return (
    "it stems from one of Nest's mapped types, which drop every @NsonField; " +
    "import PartialType, PickType, OmitType or IntersectionType from 'nson/nest/mapped-types'"
  );
}
