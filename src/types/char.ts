import { unfit } from '../layout/checks.js';
import type { Check } from '../layout/layout.js';
import { refinedScalar, string } from '../layout/scalars.js';
import type { NsonType } from '../layout/type.js';

const checkChar: Check = (value) => {
  if (typeof value !== 'string' || !/^\P{Cs}$/u.test(value)) throw unfit('one Unicode character', value);
};

/** Rust's `char`: a string of one code point. */
export const char: NsonType<string> = /* @__PURE__ */ refinedScalar('char', checkChar, string, 4);
