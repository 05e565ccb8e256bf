import type { EnumLayout } from '../../layout/layout.js';
import type { IntegerKind } from '../../wire/numbers.js';

/** Without a `repr`, Rust's discriminant is an `isize`, which has 16 bits in Oct. */
export function discriminantKind({ repr = 'isize' }: EnumLayout): IntegerKind {
  return repr === 'usize' ? 'u16' : repr === 'isize' ? 'i16' : repr;
}
