import { Fault } from '../../errors/fault.js';
import type { Format, Keyed, WireFormat } from '../../format/contract.js';
import { ownLayout } from '../../layout/define.js';
import type { ScalarLayout } from '../../layout/layout.js';
import { binary, scalar } from '../../layout/scalars.js';
import { type NsonType } from '../../layout/type.js';
import { map, sequence, variants } from './containers.js';
import { leaves, plainLeaves } from './leaves.js';
import { MARKS, peek, takeNull } from './marks.js';
import { jump } from './measure.js';
import { bufferedNumbers } from './numbers.js';

const keyed: Keyed = { peek, skip: jump, jump };
const framing = { traits: { isReadable: true }, sequence, map, option: { none: MARKS.unit, takeNone: takeNull } };

const BUFFERED = 'inside flatten, untagged or an internal tag, mbon';
const unreadable = (remedy: string): string => `the crate cannot read it back there: ${remedy}`;

const buffered: WireFormat = {
  name: BUFFERED,
  leaves: { ...plainLeaves, ...bufferedNumbers },
  refuses: { bool: unreadable('use an i8'), char: unreadable('use a string') },
  ...framing,
  variants({ name }) {
    throw new Fault('INVALID_SCHEMA', `${BUFFERED} cannot carry the enum ${name}; ${unreadable('use a string')}`);
  },
  keyed,
};

const format: WireFormat = { name: 'mbon', leaves, ...framing, variants, keyed: { ...keyed, buffered } };

/** The format of Rust's mbon crate: big-endian, with a mark before each value that lets a reader skip it. */
export const mbon: Format = format;

/** mbon's object: bytes in a layout of your own, to be wrapped in `convert`. In other formats it is `binary`. */
export const embedded: NsonType<Uint8Array> = scalar('embedded', (ownLayout(binary) as ScalarLayout).check, binary);
