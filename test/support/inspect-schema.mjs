import {
  array,
  fixed,
  i16,
  option,
  record,
  reprEnum,
  string,
  struct,
  tuple,
  typedArray,
  u8,
  u16,
  variant,
  varint,
} from 'nson';
import { ipAddr } from 'nson/std';

export const Report = struct({
  celsius: fixed(i16, 100),
  note: option(string),
  counts: record(u16),
  path: array(tuple(u8, string)),
  commands: array(variant({ Stop: null, Move: u8 })),
});

export const report = {
  celsius: 23.45,
  note: null,
  counts: { k: 300 },
  path: [[1, 'a']],
  commands: [{ tag: 'Stop' }, { tag: 'Move', value: 9 }],
};

export const Packet = struct({
  id: varint(u16),
  kind: reprEnum(u8, { Ping: 7 }),
  hash: typedArray(Uint8Array, { length: 1 }),
  data: array(u8, { count: varint(u16) }),
});

export const Peer = struct({ at: ipAddr, key: typedArray(Uint8Array, { length: 2 }) });
