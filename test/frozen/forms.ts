import { deserialize, fromValue, type Options, serialize, struct, toValue, tuple } from 'nson';
import { bincode, bincodeLegacy, bincodeWith } from 'nson/bincode';
import { fromExtendedJson, toExtendedJson } from 'nson/json';
import { mbon } from 'nson/mbon';
import { oct } from 'nson/oct';
import { postcard, postcardCobs } from 'nson/postcard';
import { tbon } from 'nson/tbon';
import { hex, unhex } from '../support/bytes.js';
import type { Typed } from './case.js';

/** Between a value and its entry in bytes.json. Reading refuses anything that is left over. */
interface Form {
  write(typed: Typed): string;
  read(type: Typed['type'], entry: string): unknown;
}

const binary = (options: Options): Form => ({
  write: ({ type, value }) => hex(serialize(value, { ...options, type })),
  read: (type, entry) => deserialize(type, unhex(entry), options),
});

const document = binary({ document: true });

export const forms: Record<string, Form> = {
  nson: binary({}),
  'nson map document': {
    write: ({ type, value }) => document.write({ type: struct({ value: type }), value: { value } }),
    read: (type, entry) => (document.read(struct({ value: type }), entry) as { value: unknown }).value,
  },
  'nson array document': {
    write: ({ type, value }) => document.write({ type: tuple(type), value: [value] }),
    read: (type, entry) => (document.read(tuple(type), entry) as unknown[])[0],
  },
  'extended json': {
    write: ({ type, value }) => toExtendedJson(toValue(value, { type })),
    read: (type, entry) => fromValue(type, fromExtendedJson(entry)),
  },
  'bincode little varint': binary({ format: bincode }),
  'bincode big varint': binary({ format: bincodeWith({ endian: 'big', integers: 'varint' }) }),
  'bincode little fixed': binary({ format: bincodeLegacy }),
  'bincode big fixed': binary({ format: bincodeWith({ endian: 'big', integers: 'fixed' }) }),
  postcard: binary({ format: postcard }),
  'postcard cobs': binary({ format: postcardCobs }),
  oct: binary({ format: oct }),
  mbon: binary({ format: mbon }),
  tbon: binary({ format: tbon }),
};
