import * as n from 'nson';
import { type FrozenCases, of } from './case.js';

const short = n.varint(n.u16);
const dotted = n.convert(n.string, {
  to: (octets: number[]) => octets.join('.'),
  from: (text) => text.split('.').map(Number),
});

export const twins: FrozenCases = {
  'typedArray: length': of(n.typedArray(Uint16Array, { length: 2 }), Uint16Array.of(1, 300)),
  'set: sorted': of(n.set(n.i16, { sorted: true }), new Set([300, -1, 4])),
  'record: sorted': of(n.record(n.u8, { sorted: true }), { b: 1, 9: 2, 10: 3 }),
  byFormat: of(n.byFormat({ readable: dotted, compact: n.array(n.u8, { length: 4 }) }), [192, 0, 2, 7]),
  reprEnum: of(n.reprEnum(n.u16, { Low: 1, High: 300 }), 300),
  varint: of(short, 300),
  'array: count': of(n.array(n.u8, { count: short }), [7, 255]),
};
