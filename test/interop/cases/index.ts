import type { Twin } from '../twin.js';
import { classes } from './classes.js';
import { collections } from './collections.js';
import { enums } from './enums.js';
import { scalars } from './scalars.js';
import { times } from './times.js';

/** Every case, under the name of its twin in src/cases. */
export const cases: Record<string, Twin> = { ...scalars, ...times, ...collections, ...enums, ...classes };
