import type { Step } from '../errors/fault.js';
import type { Framing, Leaf, OptionFraming, VariantTags, WireFormat } from '../format/contract.js';
import type {
  ArrayLayout,
  Check,
  ConvertLayout,
  EnumLayout,
  FieldLayout,
  MapLayout,
  StructLayout,
  VariantLayout,
} from '../layout/layout.js';
import type { AnyType } from '../layout/type.js';
import type { Literal } from '../wire/literal.js';
import type { Reader } from '../wire/reader.js';
import type { Writer } from '../wire/writer.js';
import type { Merging } from './distinct-keys.js';
import type { NumberField } from './number-field.js';

/** Only a flattened field heeds `outermost`: the value among whose keys it stands. */
export type Write = (writer: Writer, value: unknown, outermost?: unknown) => void;
export type Read = (reader: Reader) => unknown;

/** One layout, compiled for one format. */
export interface Node {
  readonly write: Write;
  readonly read: Read;
  /** What the closures do, as data, for generated code and for whatever else walks a compiled type. */
  readonly shape: Shape;
}

export type Shape =
  | LeafShape
  | ConvertShape
  | OptionShape
  | ArrayShape
  | MapShape
  | StructShape
  | NumberedShape
  | ChoiceShape
  | OpenShape;

export interface LeafShape {
  readonly kind: 'leaf';
  readonly name: string;
  readonly check: Check;
  readonly leaf: Leaf;
  /** The memory that its holder spends for it. */
  readonly cost: number;
}

export interface ConvertShape {
  readonly kind: 'convert';
  readonly inner: Node;
  readonly conversion: Conversion;
  /** The enum of unit variants whose names it converts. */
  readonly enum?: EnumLayout;
  /** The memory that its holder spends for it. */
  readonly cost: number;
}

export type Conversion = Pick<ConvertLayout, 'cost' | 'isOneToOne' | 'to' | 'from' | 'bound' | 'json'>;

export interface OptionShape {
  readonly kind: 'option';
  readonly inner: Node;
  readonly framing: OptionFraming;
  /** What no value reads as: `null` for an option, or `undefined` for an optional field, which cannot hold `null`. */
  readonly empty: null | undefined;
  /** Writing must refuse a value that has the bytes of none. */
  readonly guarded?: boolean;
}

export interface ArrayShape {
  readonly kind: 'array';
  readonly layout: ArrayLayout;
  readonly item: Node;
  /** That of a number or bool of fixed width, and else 0. Room for such items is reserved at once. */
  readonly itemSize: number;
  readonly framing: Framing;
  readonly min: number;
  readonly max: number;
  readonly check: Check;
  /** Reads on from any item of an array that began at `start`. */
  resume(reader: Reader, extent: number, start: number, items: unknown[]): unknown;
}

export interface MapShape {
  readonly kind: 'map';
  readonly layout: MapLayout;
  readonly key: Node;
  /** Reads as `key` does, and faster where keys come again. */
  readonly readKey: Read;
  readonly merging: Merging;
  readonly value: Node;
  readonly framing: Framing;
  /** Brings the code for a flattened field of this type. It takes the shape, the holder's `KeyTable` and the field's path. */
  readonly flatten: (shape: MapShape, table: never, steps: readonly Step[]) => unknown;
  /** Writes entries without the framing around them. */
  writeEntries(writer: Writer, entries: (readonly [unknown, unknown])[]): void;
}

/** The compiled fields of a struct, without the framing around them. */
export interface Fields {
  readonly layout: StructLayout;
  readonly members: readonly Member[];
}

export interface StructShape extends Fields {
  readonly kind: 'struct';
  readonly framing: Framing;
  /** Absent where the fields go by their order. */
  readonly keys?: StructKeys;
  /** Reads on from any field of a struct that began at `start`. `values` has those of the `count` before it. */
  resume(reader: Reader, extent: number, start: number, values: unknown[], count: number): unknown;
}

export interface Member {
  readonly field: FieldLayout;
  readonly node: Node;
  /** Empty where fields have no keys. */
  readonly key: Literal;
  /** A shorter way, for a field that holds a plain number. */
  readonly number?: NumberField;
  /** Whether to leave the field out. */
  readonly omit: ((value: unknown) => boolean) | undefined;
  /** The value for a gap, which may be `ABSENT`. Without it, a gap is an error. */
  readonly fill: (() => unknown) | undefined;
  /** For a flattened field: puts its value together from the cells. Otherwise it has one cell. */
  readonly gather: ((cellValues: unknown[], start?: number) => unknown) | undefined;
  /** For a flattened field: whether none of its keys came. */
  readonly isGap?: (cellValues: unknown[]) => boolean;
  /** For a flattened class: its own fields. */
  readonly flattened?: Fields;
  /** Its place among the cells. */
  readonly cell: number;
}

/** Where the keys of a struct lead, with those of the classes flattened into it. */
export interface StructKeys {
  readonly byName: ReadonlyMap<string, Cell>;
  /** In the order of writing. The cell of a flattened map is `undefined` here. */
  readonly cells: readonly (Cell | undefined)[];
  /** The cell for every key that no field has: a flattened map's, or one that holds them for `shared`. */
  readonly rest:
    | { readonly index: number; readonly map: Pick<MapShape, 'layout' | 'value'>; readonly steps: readonly Step[] }
    | undefined;
  /** Present if an enum is flattened. */
  readonly shared?: SharedKeys;
}

/** What flattened enums leave to a flattened map beside them. */
export interface SharedKeys {
  gatherMap(cellValues: unknown[], map: MapShape): unknown;
  leavesNothing(cellValues: unknown[]): boolean;
  /** The map's entries that are to be written, given the value that has the enums. */
  besideEnums<Entry extends readonly unknown[]>(entries: Entry[], outermost: unknown): Entry[];
}

/** One key of a struct. It differs from a member only where fields are flattened. */
export interface Cell {
  readonly index: number;
  readonly member: Member;
  /** The path to the member, innermost step first. */
  readonly steps: readonly Step[];
}

export type ReadInner = (payload: Node, step: Step) => unknown;
/** Reads an enum as its node does, but can leave the payload to `readInner`. */
export type ReadWith = (reader: Reader, readInner?: ReadInner) => unknown;

/** An enum whose variants travel as numbers. A unit variant has no payload. */
export interface NumberedShape {
  readonly kind: 'numbered';
  readonly variants: readonly VariantLayout[];
  readonly tags: VariantTags;
  readonly payloads: readonly (Node | undefined)[];
  readonly readWith: ReadWith;
}

/** An enum in any other form: its bytes are those of one of the choices, and `framing` more. */
export interface ChoiceShape {
  readonly kind: 'choice';
  readonly enum: EnumLayout;
  readonly variants: readonly VariantLayout[];
  readonly choices: readonly { readonly node: Node | undefined; readonly framing: number }[];
  readonly readWith?: ReadWith;
}

/** A type with no bound on its size or depth: `dynamic`, or the place where a type refers to itself. */
export interface OpenShape {
  readonly kind: 'open';
  /** The type that it refers to, once that is compiled. */
  target?: Node;
}

/** What the parts of the compiler may ask of the walk. */
export interface Compiler {
  readonly format: WireFormat;
  compile(type: AnyType): Node;
  /** Runs `action`, and reports what it refuses as mistakes in this field. */
  inField<T>(struct: StructLayout, field: FieldLayout, action: () => T): T;
  /** Runs `action` for a place where serde buffers the value; see `KeyedFormat.buffered`. */
  buffering<T>(action: () => T): T;
  /** Notes a mistake. Compiling goes on, to find the others, with the stand-in that this returns. */
  refuse(reason: string): Node;
}
