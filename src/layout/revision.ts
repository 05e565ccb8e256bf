import { type Declaration, declarationOf } from './declaration.js';

/**
 * Counts the changes to classes that were in use already, such as a variant that a lazily loaded module adds.
 * Whatever was worked out from declarations holds only for the count at which it was made.
 */
const revision = { count: 0 };

function advance(): void {
  revision.count++;
}

/** Reads a declaration, and asks to be told when it changes. */
export function watchDeclaration(Class: object): Declaration | undefined {
  const declaration = declarationOf(Class);
  declaration?.watchers.add(advance);
  return declaration;
}

/** Gives the same object until a declaration changes, and a fresh one then. */
export function perRevision<T>(create: () => T): () => T {
  let madeAt = -1;
  let current: T;
  return () => {
    if (madeAt !== revision.count) {
      current = create();
      madeAt = revision.count;
    }
    return current;
  };
}
