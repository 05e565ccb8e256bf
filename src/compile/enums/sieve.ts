import type { KeyedFormat, Leaf } from '../../format/contract.js';
import type { Reader } from '../../wire/reader.js';
import { Entries } from '../entries.js';
import { nameLeaf } from '../members.js';
import { ARRAY, type Form, formsAt, INTEGER, kindOf, MAP, type Scalar, STRING } from './forms.js';
import { Marks } from './marks.js';

/** A sieve has a bit for each of 32 forms. It takes fewer types, because one type may have several forms. */
const TYPES_PER_SIEVE = 24;
/** How far a sieve looks into a value. */
const MOST_LEVELS = 3;
const MOST_ITEMS = 64;

/** The forms of a type. `undefined` stands for a type that reads anything. */
type Forms = readonly Form[] | undefined;

const maskOf = <Item>(items: readonly Item[], test: (item: Item) => unknown): number =>
  items.reduce((mask, item, index) => (test(item) ? mask | (1 << index) : mask), 0);

/**
 * Tells which of several types may read a value, because a read that fails costs far more. It never rules out a type
 * that can read the value. Types and forms are bits of a mask, and the types of an inner sieve are this one's forms.
 */
export class Sieve {
  /** The answer for every value, if looking at the value would tell nothing. */
  readonly fixed: number | undefined;
  /** For each key that a form names: the forms that are left when the key is missing. */
  readonly withoutKeys: readonly number[];
  /** So many items of an array tell all that can be told. */
  readonly mostItems: number;
  readonly keys: Marks;
  private readonly forms: Form[] = [];
  /** The bit of each form's type. */
  private readonly owners: number[] = [];
  private readonly always: number;
  private readonly byKind: number[] = [];
  private readonly narrowed: number;
  private readonly names: (string | number)[];
  private readonly indexByName: Map<string | number, number>;
  private readonly inner: Sieve[] = [];

  constructor(
    types: readonly Forms[],
    private readonly level = 0,
  ) {
    const { forms } = this;
    const declared = types.filter((type) => type?.length);
    const differ = declared.length === 1 ? declared[0]?.some(({ names }) => names) : new Set(declared).size > 1;
    this.fixed = differ && level <= MOST_LEVELS ? undefined : maskOf(types, (type) => type?.length !== 0);
    let always = 0;
    for (const [index, type] of this.fixed === undefined ? types.entries() : []) {
      if (!type || forms.length + type.length > 32) always |= 1 << index;
      else for (const form of type) this.owners[forms.push(form) - 1] = 1 << index;
    }
    this.always = always;
    this.narrowed = maskOf(forms, ({ accepts }) => accepts);
    this.names = [...new Set(forms.flatMap(({ parts }) => [...(parts?.keys() ?? [])]))];
    this.indexByName = new Map(this.names.map((name, index) => [name, index]));
    this.withoutKeys = this.names.map((name) => maskOf(forms, ({ parts }) => !parts?.get(name)?.isRequired));
    this.keys = new Marks(this.names.map((name) => forms.map(({ parts }) => parts?.get(name)?.key).find(Boolean)));
    const bounds = forms.flatMap(({ length }) => (length ? [length.min, length.max] : []));
    this.mostItems = 1 + Math.max(0, ...bounds.filter((bound) => bound < MOST_ITEMS));
  }

  /** The forms that read this kind of value. */
  reading(kind: number): number {
    const index = Math.clz32(kind);
    this.byKind[index] ??= maskOf(this.forms, ({ kinds }) => kinds & kind);
    return this.byKind[index];
  }

  /** Whether the contents of a value may rule out some of `forms`. The last variant that is left is tried anyway. */
  needsContents(forms: number, kind: number): boolean {
    if (this.level === 0 && (forms & (forms - 1)) === 0 && this.always === 0) return false;
    if (kind === MAP || kind === ARRAY) return forms !== 0;
    return (kind === STRING || kind === INTEGER) && (forms & this.narrowed) !== 0;
  }

  withScalar(forms: number, value: Scalar): number {
    for (let rest = forms & this.narrowed; rest !== 0; rest &= rest - 1) {
      if (!this.forms[31 - Math.clz32(rest & -rest)].accepts?.(value)) forms ^= rest & -rest;
    }
    return forms;
  }

  /** `count` is the number of items, or `mostItems` if there are as many or more. */
  withLength(forms: number, count: number): number {
    for (let rest = forms; rest !== 0; rest &= rest - 1) {
      const { length } = this.forms[31 - Math.clz32(rest & -rest)];
      if (length && (count > length.max || (count < length.min && count < this.mostItems))) forms ^= rest & -rest;
    }
    return forms;
  }

  /** The place of a key or an index in `withoutKeys`. All keys that no form names share the place after the last. */
  placeOf(name: string | number): number {
    return this.indexByName.get(name) ?? this.names.length;
  }

  /** The sieve for the value at such a place. */
  at(place: number): Sieve {
    this.inner[place] ??= new Sieve(
      this.forms.map((form) => formsAt(form, this.names[place])),
      this.level + 1,
    );
    return this.inner[place];
  }

  /** The types that have one of `forms`. */
  typesOf(forms: number): number {
    let types = this.always;
    for (let rest = forms; rest !== 0; rest &= rest - 1) types |= this.owners[31 - Math.clz32(rest & -rest)];
    return types;
  }
}

/** The sieves for any number of types. Together their answers are the `masks` of `mayFit`. */
export function sievesFor(types: readonly Forms[]): Sieve[] {
  const count = Math.ceil(types.length / TYPES_PER_SIEVE);
  return Array.from(
    { length: count },
    (_, at) => new Sieve(types.slice(at * TYPES_PER_SIEVE).slice(0, TYPES_PER_SIEVE)),
  );
}

export function mayFit(masks: readonly number[], index: number): boolean {
  return (masks[Math.floor(index / TYPES_PER_SIEVE)] & (1 << (index % TYPES_PER_SIEVE))) !== 0;
}

/** The forms that are in every one of the masks. */
export function inAll(forms: number, masks: readonly number[]): number {
  for (let index = 0; index < masks.length; index++) forms &= masks[index];
  return forms;
}

/** Gives the function that puts the next value through a sieve. The reader stays where it is. */
export function byteSifter(format: KeyedFormat): (sieve: Sieve, reader: Reader) => number {
  const { map, sequence, peek, jump, leaves } = format;
  const names = nameLeaf(format);
  const kinds = new Map<string, number>();

  function siftKeys(sieve: Sieve, reader: Reader, forms: number): number {
    const extent = map.enter(reader);
    const entries = new Entries(reader, map, names, extent);
    const masks = sieve.withoutKeys.slice();
    // To the end, because the last of a repeated key wins.
    do {
      let place = sieve.keys.take(reader, extent);
      if (place < 0 && !entries.next()) break;
      if (place < 0) place = sieve.placeOf(entries.name);
      masks[place] = siftAndPass(sieve.at(place), reader);
    } while (sieve.withoutKeys.length > 0);
    return inAll(forms, masks);
  }

  function siftItems(sieve: Sieve, reader: Reader, forms: number): number {
    const extent = sequence.enter(reader);
    let count = 0;
    for (; count < sieve.mostItems && sequence.more(reader, extent, count); count++) {
      const item = sieve.at(sieve.placeOf(count));
      forms &= count + 1 < sieve.mostItems ? siftAndPass(item, reader) : sift(item, reader);
    }
    return sieve.withLength(forms, count);
  }

  function siftAndPass(sieve: Sieve, reader: Reader): number {
    const types = sift(sieve, reader);
    jump(reader);
    return types;
  }

  function sift(sieve: Sieve, reader: Reader): number {
    if (sieve.fixed !== undefined) return sieve.fixed;
    const { pos, depth, formatState, emptyItems } = reader;
    try {
      const name = peek(reader);
      const kind = kinds.get(name) ?? (kinds.set(name, kindOf(name)).get(name) as number);
      let forms = sieve.reading(kind);
      if (sieve.needsContents(forms, kind)) {
        if (kind === MAP || kind === ARRAY) reader.descend();
        if (kind === MAP) forms = siftKeys(sieve, reader, forms);
        else if (kind === ARRAY) forms = siftItems(sieve, reader, forms);
        else forms = sieve.withScalar(forms, (leaves[name] as Leaf<Scalar>).read(reader));
      }
      // A document passes for a map, although it may be an array.
      return sieve.typesOf(format.document && formatState !== 0 ? forms | sieve.reading(ARRAY) : forms);
    } catch {
      // The variants meet the damage too, and report it.
      return -1;
    } finally {
      reader.pos = pos;
      reader.depth = depth;
      reader.formatState = formatState;
      reader.emptyItems = emptyItems;
    }
  }
  return sift;
}
