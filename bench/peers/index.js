// The peers have a package of their own, so that installing the project does not install them.
import { createRequire } from 'node:module';

/** Loads a peer. */
export const peer = createRequire(import.meta.url);
