import { fromJson, toJson } from 'nson/json';
import { formats } from './formats.js';

/** Every format with keys, and JSON. */
export const keyedWays = [
  ...formats.filter(({ keyed }) => keyed),
  {
    name: 'JSON',
    encode: (type, value) => toJson(value, { type }),
    decode: (type, data) => fromJson(type, data),
  },
];
