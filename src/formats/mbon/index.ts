import { Fault } from '../../errors/fault.js';
import type { Format, KeyedFormat } from '../../format/contract.js';
import { ownLayout } from '../../layout/define.js';
import type { ScalarLayout } from '../../layout/layout.js';
import { binary, scalar } from '../../layout/scalars.js';
import { type NsonType } from '../../layout/type.js';
import { map, sequence, variants } from './containers.js';
import { leaves, plainLeaves } from './leaves.js';
import { MARKS, peek, takeNull } from './marks.js';
import { jump } from './measure.js';
import { bufferedNumbers } from './numbers.js';

const common = {
  keyed: true,
  traits: { isReadable: true },
  sequence,
  map,
  option: { none: MARKS.unit, takeNone: takeNull },
  peek,
  skip: jump,
  jump,
} as const;

const BUFFERED = 'inside flatten, untagged or an internal tag, mbon';
const unreadable = (remedy: string): string => `the crate cannot read it back there: ${remedy}`;

const buffered: KeyedFormat = {
  name: BUFFERED,
  leaves: { ...plainLeaves, ...bufferedNumbers },
  refuses: { bool: unreadable('use an i8'), char: unreadable('use a string') },
  ...common,
  variants({ name }) {
    throw new Fault('INVALID_SCHEMA', `${BUFFERED} cannot carry the enum ${name}; ${unreadable('use a string')}`);
  },
};

const format: KeyedFormat = { name: 'mbon', leaves, ...common, variants, buffered };

/** The format of Rust's mbon crate: big-endian, with a mark before each value that lets a reader skip it. */
export const mbon: Format = format;

/** mbon's object: bytes in a layout of your own, to be wrapped in `convert`. In other formats it is `binary`. */
export const embedded: NsonType<Uint8Array> = scalar('embedded', (ownLayout(binary) as ScalarLayout).check, binary);
