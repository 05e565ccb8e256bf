import type { WireFormat } from '../format/contract.js';
import { bincode, bincodeLegacy, bincodeWith } from '../formats/bincode/index.js';
import { mbon } from '../formats/mbon/index.js';
import { nson } from '../formats/nson/index.js';
import { oct } from '../formats/oct/index.js';
import { postcard, postcardCobs } from '../formats/postcard/index.js';
import { tbon } from '../formats/tbon/index.js';
import { UsageError } from './errors.js';

const FORMATS = new Map([
  ['nson', nson],
  ['bincode', bincode],
  ['bincode-legacy', bincodeLegacy],
  ['bincode-be', bincodeWith({ endian: 'big' })],
  ['bincode-legacy-be', bincodeWith({ endian: 'big', integers: 'fixed' })],
  ['oct', oct],
  ['mbon', mbon],
  ['tbon', tbon],
  ['postcard', postcard],
  ['postcard-cobs', postcardCobs],
]);

/** For the help and for errors. */
export const FORMAT_NAMES = [...FORMATS.keys()].join(', ');

/** `--format`. */
export const formatOption = {
  type: 'string',
  short: 'f',
  value: 'NAME',
  help: 'the binary format; nson by default',
} as const;

/** The format of this name, in any case. `bincodeLegacy` is `bincode-legacy`. */
export function formatNamed(name = 'nson'): WireFormat {
  const format = FORMATS.get(name.toLowerCase().replace(/(?<=[a-z])_?(?=legacy|cobs)/, '-'));
  if (!format) throw new UsageError(`unknown format '${name}'; the formats are ${FORMAT_NAMES}`);
  return format as WireFormat;
}
