import { Fault } from '../errors/fault.js';
import { normalUuid } from '../types/convert.js';
import { fromHex, toHex } from '../wire/hex.js';
import { binary } from './scalars.js';
import { type AnyType, defineType } from './type.js';

const UUID_SIZE = 16;

/** `uuid` in the formats whose crate writes its 16 bytes. */
export const uuidAsBytes: AnyType = defineType({
  kind: 'convert',
  inner: binary,
  bound: UUID_SIZE,
  to: (uuid) => fromHex(normalUuid(uuid).replaceAll('-', '')),
  from(bytes: Uint8Array): string {
    if (bytes.length === UUID_SIZE) return toHex(bytes).replace(/(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
    throw new Fault('INVALID_VALUE', `expected a UUID of ${UUID_SIZE} bytes, found ${bytes.length}`);
  },
});
