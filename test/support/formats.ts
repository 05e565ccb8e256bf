import { codec, deserialize, serialize } from 'nson';
import { bincode, bincodeWith } from 'nson/bincode';
import { mbon } from 'nson/mbon';
import { oct } from 'nson/oct';
import { postcard, postcardCobs } from 'nson/postcard';
import { tbon } from 'nson/tbon';

type AnyType = Parameters<typeof codec>[0];
type Options = NonNullable<Parameters<typeof codec>[1]>;

interface Traits {
  name: string;
  /** What selects the format in a call. */
  options: Options;
  /** Fields travel with their names, and values with their types. */
  keyed: boolean;
  /** A reader takes an integer of any width, provided that the value is in range. */
  widensIntegers: boolean;
  /** The bytes say whether an integer has a sign. */
  marksSigns: boolean;
  /** The size of a container depends on whether its values are alike, so `maxSize` need not be reached. */
  sharesTags: boolean;
  /** The names of the types that it refuses, besides 128-bit integers. */
  lacks: readonly string[];
  int128: boolean;
  /** A typed array has a form of its own, where otherwise it travels as an array. */
  packsTypedArrays: boolean;
  /** The width of `usize` and `isize`. */
  sizeBits: 16 | 64;
  /** Map keys may be of any type, where otherwise they have to be text. */
  anyMapKey: boolean;
  /** The most bytes or items in one string or collection. */
  maxLength: number;
}

/** Adds the library's calls, bound to the format. */
function bind(traits: Traits) {
  const within = (options?: Options) => ({ ...traits.options, ...options });
  const encode = (type: AnyType, value: unknown, options?: Options) => serialize(value, { ...within(options), type });
  const decode = (type: AnyType, bytes: ArrayBufferLike | ArrayBufferView, options?: Options) =>
    deserialize(type, bytes, within(options));
  return {
    ...traits,
    encode,
    decode,
    roundTrip: (type: AnyType, value: unknown, options?: Options) =>
      decode(type, encode(type, value, options), options),
    codecOf: (type: AnyType, options?: Options) => codec(type, within(options)),
  };
}

export type TestFormat = ReturnType<typeof bind>;

const selfDescribing = {
  keyed: true,
  widensIntegers: true,
  marksSigns: true,
  sharesTags: false,
  lacks: [],
  int128: false,
  packsTypedArrays: false,
  sizeBits: 64,
  anyMapKey: true,
  maxLength: 2 ** 26 - 4,
} as const;

const positional = { ...selfDescribing, keyed: false, widensIntegers: false, int128: true };

/** Every format. The shared suite runs once for each. */
export const formats: TestFormat[] = [
  bind({ ...selfDescribing, name: 'NSON', options: {}, anyMapKey: false }),
  bind({ ...positional, name: 'bincode', options: { format: bincode } }),
  bind({
    ...positional,
    name: 'bincode, big and fixed',
    options: { format: bincodeWith({ endian: 'big', integers: 'fixed' }) },
  }),
  bind({ ...positional, name: 'Oct', options: { format: oct }, sizeBits: 16, maxLength: 65_535, lacks: ['uuid'] }),
  bind({ ...selfDescribing, name: 'mbon', options: { format: mbon }, marksSigns: false, sharesTags: true }),
  bind({
    ...selfDescribing,
    name: 'TBON',
    options: { format: tbon },
    int128: true,
    packsTypedArrays: true,
    lacks: ['char'],
  }),
  bind({ ...positional, name: 'postcard', options: { format: postcard } }),
];

/** Frames change only what stands around a message, so they have tests of their own. */
export const framed: TestFormat = bind({ ...positional, name: 'postcard-cobs', options: { format: postcardCobs } });
