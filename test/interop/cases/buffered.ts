import {
  array,
  binary,
  bool,
  char,
  duration,
  f32,
  f64,
  type Infer,
  i8,
  i16,
  i32,
  i64,
  map,
  NsonField,
  option,
  string,
  struct,
  type TypeLike,
  tuple,
  typedArray,
  u8,
  u16,
  u32,
  u64,
  uuid,
  variant,
} from 'nson';
import { make, twin } from '../twin.js';

const power = variant({ On: null, Level: u8 });
const adjacent = (Only: TypeLike<unknown>) => variant({ Only }, { tag: 't', content: 'c' });
const exactType = tuple(u8, bool, char, power);
const exact: Infer<typeof exactType> = [200, true, 'a', { tag: 'On' }];

class Beside {
  @NsonField(exactType) own!: typeof exact;
  @NsonField(struct({ held: u8 }), { flatten: true }) inner!: { held: number };
}

/** A value in each place where serde reads it before it knows the type. */
function inside(label: string, type: TypeLike<unknown>, held: unknown) {
  const holder = struct({ held: type });
  const only = { tag: 'Only', value: { held } };

  class Flattened {
    @NsonField(holder, { flatten: true }) inner!: { held: unknown };
  }

  return {
    [`${label} inside flatten`]: twin(Flattened, make(Flattened, { inner: { held } })),
    [`${label} inside untagged`]: twin(variant({ Only: holder }, { untagged: true }), only),
    [`${label} inside an internal tag`]: twin(variant({ Only: holder }, { tag: 'type' }), only),
  };
}

export const buffered = {
  ...inside('highest plain integers', tuple(u8, u16, u32, u64), [127, 32_767, 2 ** 31 - 1, 2n ** 63n - 1n]),
  ...inside('negative integers', tuple(i8, i16, i32, i64), [-128, -32_768, -(2 ** 31), -(2n ** 63n)]),
  ...inside('u8 with its top bit', u8, 2 ** 7),
  ...inside('u16 with its top bit', u16, 2 ** 15),
  ...inside('u32 with its top bit', u32, 2 ** 31),
  ...inside('u64 with its top bit', u64, 2n ** 63n),
  ...inside('array with a top bit', array(u8), [1, 128]),
  ...inside('Uint8Array with a top bit', typedArray(Uint8Array), Uint8Array.of(1, 128)),
  ...inside('bool', bool, true),
  ...inside('char', char, 'a'),
  ...inside('unit variant', power, { tag: 'On' }),
  ...inside('variant with a value', power, { tag: 'Level', value: 1 }),
  ...inside('floats, text and options', tuple(f32, f64, string, option(i8), option(i8)), [
    Math.fround(0.1),
    0.1,
    'é',
    1,
    null,
  ]),
  ...inside('binary, uuid and duration', tuple(binary, uuid, duration), [
    Uint8Array.of(255),
    'ffffffff-ffff-ffff-ffff-ffffffffffff',
    { secs: 1n, nanos: 500_000_000 },
  ]),
  ...inside('duration with its top bit', duration, { secs: 2n ** 64n - 1n, nanos: 999_999_999 }),
  ...inside('map with integer keys', map(u8, u8), new Map([[127, 1]])),
  ...inside('map key with its top bit', map(u8, u8), new Map([[128, 1]])),
  ...inside('adjacent tag', adjacent(u8), { tag: 'Only', value: 1 }),
  'exact values beside flatten': twin(Beside, make(Beside, { own: exact, inner: { held: 1 } })),
  'exact values after an adjacent tag': twin(adjacent(exactType), { tag: 'Only', value: exact }),
};
