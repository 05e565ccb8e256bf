import { unfit } from '../layout/checks.js';
import type { Check } from '../layout/layout.js';
import { refinedScalar, string } from '../layout/scalars.js';
import type { NsonType } from '../layout/type.js';

function isOneCharacter(text: string): boolean {
  const point = text.codePointAt(0) ?? 0;
  return text.length === (point > 0xffff ? 2 : 1) && (point < 0xd800 || point > 0xdfff);
}

const checkChar: Check = (value) => {
  if (typeof value !== 'string' || !isOneCharacter(value)) throw unfit('one Unicode character', value);
};

/** Rust's `char`: a string of one code point. */
export const char: NsonType<string> = /* @__PURE__ */ refinedScalar('char', checkChar, string, 4);
