import {
  dateTimeText,
  decimal,
  ipAddr,
  ipv4Addr,
  ipv6Addr,
  naiveDate,
  naiveDateTime,
  naiveTime,
  socketAddr,
  socketAddrV4,
  socketAddrV6,
} from '../../../types/std/index.js';
import { std } from '../print/code.js';
import { textValue } from './known-values.js';
import { plain } from './scalars.js';
import type { Twin } from './twin.js';

const TEXTS = {
  dateTimeText,
  decimal,
  ipAddr,
  ipv4Addr,
  ipv6Addr,
  naiveDate,
  naiveDateTime,
  naiveTime,
  socketAddr,
  socketAddrV4,
  socketAddrV6,
};

/** A twin in nson/std whose values are checked strings. */
export function text(name: keyof typeof TEXTS): Twin {
  return { ...plain(std(name), 'string'), value: textValue(TEXTS[name]) };
}
