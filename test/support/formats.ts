import { codec, deserialize, serialize } from 'nson';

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

/** Every format. The shared suite runs once for each. */
export const formats: TestFormat[] = [
  bind({
    name: 'NSON',
    options: {},
    keyed: true,
    widensIntegers: true,
    int128: false,
    packsTypedArrays: false,
    sizeBits: 64,
    anyMapKey: false,
    maxLength: 2 ** 26 - 4,
  }),
];
