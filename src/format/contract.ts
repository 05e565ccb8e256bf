import type { Traits } from '../layout/forms.js';
import type { EnumLayout } from '../layout/layout.js';
import type { Limits } from '../wire/limits.js';
import type { Literal } from '../wire/literal.js';
import type { ViewKind } from '../wire/numbers.js';
import type { Reader } from '../wire/reader.js';
import type { Writer } from '../wire/writer.js';

/** A wire format, for the option `format`. Its contents are private. */
export interface Format {
  /** The name that error messages use. */
  readonly name: string;
  /** For the type checker only. Do not read it. */
  readonly '~format'?: true;
}

/** The contract between the compiler and a format. A format gets only values that have passed their checks. */
export type WireFormat = KeyedFormat | PositionalFormat;

/** What both kinds of format have. */
interface AnyFormat extends Format {
  /** By the name of a scalar layout. A scalar that is missing here travels as its fallback, or is refused. */
  readonly leaves: Leaves;
  readonly traits: Traits;
  /** The remedy for each scalar that the format refuses, fallback or not. */
  readonly refuses?: Readonly<Record<string, string | undefined>>;
  readonly sequence: Framing;
  readonly map: Framing;
  readonly option: OptionFraming;
  /** What stands around each whole message, if anything does. */
  readonly envelope?: Envelope;
  /** Takes its place under the option `document`. */
  readonly document?: Envelope;
  /** Finds the end of a message in a stream, where neither a size at its head nor its type tells that. */
  scanner?(): Scanner;
}

/** A format whose bytes say nothing of their type: fields go by their order, and variants by number. */
export interface PositionalFormat extends AnyFormat {
  readonly keyed: false;
  /** The framing of so many items or fields, where both sides know their number. */
  tuple(count: number): Framing;
  /** Throws a `Fault` to refuse the enum. */
  variants(layout: EnumLayout): VariantTags;
}

/** A format that describes its values: fields go by their keys, and any value can be stepped over. */
export interface KeyedFormat extends AnyFormat {
  readonly keyed: true;
  /** The leaves for a map's keys, where those are special. */
  readonly keys?: Leaves;
  /** For a format that numbers its variants. Without it, they travel by name. Throws a `Fault` to refuse the enum. */
  variants?(layout: EnumLayout): VariantTags;
  /**
   * serde holds a value without its type inside `flatten`, an untagged enum or an internally tagged one.
   * If less survives that, this is the format for those places.
   */
  readonly buffered?: KeyedFormat;
  /** What comes next: the name of a scalar, `array`, `map`, or a name of the format's own. */
  peek(reader: Reader): string;
  /** By such a name of its own: reads that value as an array of dynamic values. */
  readonly ownArrays?: Readonly<Record<string, ((reader: Reader) => unknown[]) | undefined>>;
  /** Steps over a value that is not wanted. */
  skip(reader: Reader): void;
  /**
   * Steps over a value as fast as the format allows, without looking inside. Where sizes come first, `partial` lets it
   * step past the end of the input.
   */
  jump(reader: Reader, partial?: boolean): void;
}

export type Leaves = Readonly<Record<string, Leaf | undefined>>;

export interface Leaf<T = unknown> {
  write(writer: Writer, value: T): void;
  read(reader: Reader): T;
  /** Steps over a value, where that is cheaper than `read`. Only formats without keys need it. */
  jump?(reader: Reader): void;
  /** The most bytes that it takes, given the most that a string or binary holds. */
  maxSize(contentBytes: number): number;
  /** Lets generated code do the work of `write`, and of `read` where the bytes are as `write` would write them. */
  readonly width?: Width;
  /** The same for a string that is its length in bytes and then UTF-8. */
  readonly text?: Prefix;
  /** The same for an integer of up to 32 bits whose size varies. */
  readonly varying?: Varying;
  /** For an integer of 64 bits or more that has no `width`: the same bytes, without a bigint. */
  readonly asNumber?: NumberAccess;
}

/** An integer that takes the first of the `forms` that holds it, or else is as `code` has it. */
export interface Varying {
  readonly forms?: readonly Prefix[];
  readonly code?: NumberCode;
  /** Its sign is folded in first. */
  readonly zigzag: boolean;
  readonly fill: Fill;
}

/** Generated code for an unsigned integer that no `Prefix` describes. It comes from a function of src/codegen. */
export interface NumberCode {
  readonly maxSize: number;
  /** Statements that write a number, for which there is room. */
  store(number: string): string;
  /** Branches that read a number into `length` and run `use`. They end with an `else` for all that is unusual. */
  load(use: string): string;
}

/** The elements of a typed array. */
export type Elements = { readonly length: number; [index: number]: number | bigint };

/** Fills `items` from the bytes between `at` and `stop`. Returns where they end, or -1 if one is not as usual. */
export type Fill = (items: Elements, view: DataView, at: number, stop: number, tag: number) => number;

/** Moves the safe integers of a wide integer type as numbers. */
export interface NumberAccess {
  /** `value` is in the type's range. */
  write(writer: Writer, value: number): void;
  /** Never throws. A result that is no safe integer of the type says to go back, and ask the leaf's own `read`. */
  read(reader: Reader): number;
}

/** The leaf `string`. A caller may give its own way from so many bytes of UTF-8 to their text. */
export interface TextLeaf extends Leaf<string> {
  read(reader: Reader, toText?: (reader: Reader, length: number) => string): string;
}

/** One form of a length or another unsigned number. */
export interface Prefix extends Width {
  readonly kind: 'u8' | 'u16' | 'u32';
  /** The number that travels is the length plus this. */
  readonly bias: number;
  /** Lengths from this one on are not written in this form. In one byte, they mean something else. */
  readonly below: number;
}

/** A number, or a bool as 0 or 1, after an optional tag byte. */
export interface Width {
  readonly tag?: number;
  readonly kind: ViewKind | 'bool';
  readonly littleEndian: boolean;
}

/**
 * The framing of a sequence or a map. Writing calls `open`, writes the items and calls `close`. Reading calls `enter`,
 * reads an item whenever `more` is true and calls `leave`. The cursor's depth counts the container all the while.
 */
export interface Framing {
  /**
   * What `enter` returns. `count`: the number of items. `size`: the offset at which the items end. `terminator`: the
   * end of the input. Unless it is a count it may be negative, to say that the items' tags are not in line.
   */
  readonly extent: 'count' | 'size' | 'terminator';
  /**
   * Lets generated code do the work of the functions below. It is the prefix that holds the count, or the size of the
   * items, or `null` where there is no framing at all. `tail` is the byte that must follow the items after a size.
   */
  readonly head?: Prefix | null;
  readonly tail?: number;
  /** Returns a token for `close`. `count` is 0 for a struct with keys. */
  open(writer: Writer, count: number): number;
  close(writer: Writer, token: number): void;
  /** With `partial`, only the head need be there, and the contents are held against no limit: for streams. */
  enter(reader: Reader, partial?: boolean): number;
  /** May be asked twice for one item, and not at all for an item whose tag is seen in line before the extent. */
  more(reader: Reader, extent: number, index: number): boolean;
  /** Called between a key and its value, unless the key's tag was seen in line. */
  beforeValue?(reader: Reader, extent: number): void;
  leave(reader: Reader, extent: number): void;
  /** For a sequence that states its items' tag once, if they all have the same. */
  readonly packing?: Packing;
  /** The most items that the framing can count, if it has a limit. */
  readonly maxCount?: number;
  /** The most bytes of framing around so many items. */
  maxSize(count: number): number;
}

/** Numbers of one width, side by side without their tags. */
export interface Packing {
  /** Takes the place of `open` and `close`, for one item or more. */
  open(writer: Writer, tag: number, count: number): void;
  /** After `enter`: the number of items that follow, if they are packed under this tag, and else 0. */
  count(reader: Reader, extent: number, tag: number): number;
}

export interface OptionFraming {
  /** The byte for no value. */
  readonly none: number;
  /** The byte before a value, if there is one. */
  readonly some?: number;
  /** Steps over either byte, and tells whether there is no value. */
  takeNone(reader: Reader): boolean;
}

/** The framing of one enum. `index` is a place in the layout's `variants`. A unit variant has nothing inside. */
export interface VariantTags {
  /** The bytes that `open` writes for each variant, where they are all of the framing. */
  readonly literals?: readonly Literal[];
  /** Returns a token for `close`. */
  open(writer: Writer, index: number): number;
  close?(writer: Writer, token: number): void;
  /** Returns the index. */
  enter(reader: Reader): number;
  /** The most bytes of framing around this variant's payload. */
  maxSize(index: number): number;
}

/** Finds the end of one value that arrives in pieces. */
export interface Scanner {
  /** Steps over the value. After a `TRUNCATED` fault it can go on from the reader's position and depth. */
  scan(reader: Reader): void;
}

/** How a whole message differs from the value in it. */
export interface Envelope {
  /** Turns the value between the writer's `start` and `pos` into a message. */
  seal?(writer: Writer): void;
  /** Readies the reader for a message that is read where it lies. With `isWhole`, that is all of its input. */
  expect?(reader: Reader, isWhole: boolean): void;
  /** For messages that end with a delimiter, and so cannot be read where they lie. */
  readonly frames?: Frames;
  /** The most bytes of a message, given the most of its value. */
  maxSize(valueBytes: number): number;
}

/** What the reader inside a frame keeps to. */
export interface FrameSettings extends Limits {
  readonly zeroCopy: boolean;
}

/** Messages that are packed so as to hold no delimiter. After a bad one, a stream can go on behind the next. */
export interface Frames {
  /** The last byte of each frame. Streams step over spare ones. */
  readonly delimiter: number;
  /** Steps over a frame, and has `node` read all of its value. */
  read(reader: Reader, node: { read(reader: Reader): unknown }, settings: FrameSettings): unknown;
  /** Steps over a frame, and returns a reader for its value, to keep. Its positions count from the frame's start. */
  open(reader: Reader, settings: FrameSettings): Reader;
}
