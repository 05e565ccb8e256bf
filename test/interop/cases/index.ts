import type { Twin } from '../twin.js';
import { attributes } from './attributes.js';
import { buffered } from './buffered.js';
import { classes } from './classes.js';
import { collections } from './collections.js';
import { dynamics } from './dynamic.js';
import { enums } from './enums.js';
import { evolution } from './evolution.js';
import { flatten } from './flatten.js';
import { marks } from './marks.js';
import { prefixes } from './prefixes.js';
import { scalars } from './scalars.js';
import { stdTypes } from './std-types.js';
import { taggings } from './taggings.js';
import { tbonCases } from './tbon.js';
import { times } from './times.js';
import { twins } from './twins.js';
import { variantAttributes } from './variant-attributes.js';

/** Every case, under the name of its twin in src/cases. */
export const cases: Record<string, Twin> = {
  ...scalars,
  ...times,
  ...stdTypes,
  ...collections,
  ...twins,
  ...enums,
  ...classes,
  ...attributes,
  ...flatten,
  ...variantAttributes,
  ...taggings,
  ...evolution,
  ...dynamics,
  ...tbonCases,
  ...prefixes,
  ...marks,
  ...buffered,
};
