// What the addresses of `std::net` share.
import { defineType } from '../../layout/define.js';
import type { ConvertLayout } from '../../layout/layout.js';
import type { AnyType, NsonType } from '../../layout/type.js';
import { enumLayout } from '../enums/enum-layout.js';
import { u8 } from '../numbers.js';

/** An address is text in readable formats and in destream. In the others it is `compact`, or Oct's own form. */
export function textOr(compact: AnyType, ownForm = compact): ConvertLayout['inFormat'] {
  return ({ isReadable, hasOwnStd, lacksStd }) => {
    if (isReadable || lacksStd) return undefined;
    return hasOwnStd ? ownForm : compact;
  };
}

/** The enum of an address's two versions, whose values are the addresses themselves. */
export function eitherVersion(name: string, v4: AnyType, v6: AnyType, isV6: RegExp): NsonType<string> {
  const same = (address: unknown): unknown => address;
  const variants = [v4, v6].map((payload, position) => ({
    name: position === 0 ? 'V4' : 'V6',
    position,
    payload,
    unwrap: same,
    wrap: same,
  }));
  const select = (address: unknown): number => (typeof address === 'string' && isV6.test(address) ? 1 : 0);
  return defineType(enumLayout({ name, variants, select }, { repr: u8, discriminants: [4, 6] }));
}
