import { Fault } from '../errors/fault.js';
import { unfit } from '../layout/checks.js';
import { defineType, invalidType } from '../layout/define.js';
import { binary, string } from '../layout/scalars.js';
import type { NsonType } from '../layout/type.js';
import { fromHex, toHex } from '../wire/hex.js';

function normalUuid(value: unknown): string {
  if (typeof value === 'string' && /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/i.test(value)) {
    return value.toLowerCase();
  }
  throw unfit('a UUID such as "67e55044-10b1-426f-9247-bb680e5fe0c8"', value);
}

const UUID_SIZE = 16;

const asBytes = /* @__PURE__ */ defineType({
  kind: 'convert',
  inner: binary,
  bound: UUID_SIZE,
  to: (uuid) => fromHex(normalUuid(uuid).replaceAll('-', '')),
  from(bytes: Uint8Array): string {
    if (bytes.length === UUID_SIZE) return toHex(bytes).replace(/(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
    throw new Fault('INVALID_VALUE', `expected a UUID of ${UUID_SIZE} bytes, found ${bytes.length}`);
  },
});

/** Rust's `uuid::Uuid`, as a string with hyphens. It is read in lowercase. */
export const uuid: NsonType<string> = /* @__PURE__ */ defineType({
  kind: 'convert',
  inner: string,
  bound: 36,
  to: normalUuid,
  from: normalUuid,
  inFormat({ isClosed, isReadable }, format) {
    if (isClosed)
      return invalidType(`${format} cannot carry uuid; convert it to a u128 or an array(u8, { length: 16 })`);
    return isReadable ? undefined : asBytes;
  },
  schema: { format: 'uuid' },
  rust: { crate: 'uuid', path: 'Uuid', literal: (id: string) => `::from_u128(0x${id.replaceAll('-', '')})` },
});
