import type { KeyedFormat } from '../../format/contract.js';
import type { Reader } from '../../wire/reader.js';
import { Entries } from '../entries.js';
import { nameLeaf } from '../members.js';
import type { Node, Shape } from '../node.js';
import { Marks } from './marks.js';

// No value of one family is read as another. A type that is in none, such as an option, may take anything.
const [MAP, ARRAY, STRING, NUMBER] = [1, 2, 4, 8];
const FAMILIES = MAP | ARRAY | STRING | NUMBER;
/** The bits above the families stand for keys. */
const FIRST_KEY = 16;
const MOST_KEYS = 26;

const familyByName = /* @__PURE__ */ new Map([
  ['map', MAP],
  ['array', ARRAY],
  ['string', STRING],
  ...['u8', 'u16', 'u32', 'u64', 'i8', 'i16', 'i32', 'i64', 'f32', 'f64'].map((name) => [name, NUMBER] as const),
]);

/** The shape that meets the bytes. */
function innermost({ shape }: Node): Shape {
  return shape.kind === 'convert' ? innermost(shape.inner) : shape;
}

/** Tells, without reading a value, which variants of an untagged enum cannot take it. A failed trial costs far more. */
export class Sieve {
  /** For each variant, the traits that a value must have, as bits. */
  readonly needs: readonly number[];
  private readonly bitByKey = new Map<string, number>();
  /** The keys of all the variants, which need no decoding, and the bit of each. */
  private readonly keys: Marks;
  private readonly bits: readonly number[];

  constructor(
    payloads: readonly Node[],
    private readonly format: KeyedFormat,
  ) {
    // The last variant is tried in any case.
    this.needs = payloads.map((node, index) => (index < payloads.length - 1 ? this.needsOf(innermost(node)) : 0));
    const members = payloads
      .map(innermost)
      .flatMap((shape) => (shape.kind === 'struct' && shape.keys ? shape.members : []));
    const keyByName = new Map(members.filter(({ gather }) => !gather).map(({ field, key }) => [field.name, key]));
    this.keys = new Marks([...keyByName.values()]);
    this.bits = [...keyByName.keys()].map((name) => this.bitByKey.get(name) ?? 0);
  }

  /** The traits of the next value. What is not known counts as there. The reader stays where it is. */
  traitsAt(reader: Reader): number {
    if (reader.formatState !== 0) return -1;
    const bookmark = reader.bookmark();
    try {
      const family = familyByName.get(this.format.peek(reader)) ?? FAMILIES;
      return family === MAP && this.bitByKey.size > 0 ? MAP | this.keysAt(reader) : family;
    } catch {
      // The trials meet the damage too, and report it.
      return -1;
    } finally {
      reader.returnTo(bookmark);
    }
  }

  private keysAt(reader: Reader): number {
    const { map, jump } = this.format;
    reader.descend();
    const extent = map.enter(reader);
    const entries = new Entries(reader, map, nameLeaf(this.format), extent);
    for (let found = 0; ; jump(reader)) {
      const known = this.keys.take(reader, extent);
      if (known < 0 && !entries.next()) return found;
      found |= known < 0 ? (this.bitByKey.get(entries.name) ?? 0) : this.bits[known];
    }
  }

  private needsOf(shape: Shape): number {
    if (shape.kind === 'leaf') return familyByName.get(shape.name) ?? 0;
    if (shape.kind === 'array') return ARRAY;
    if (shape.kind === 'map') return MAP;
    if (shape.kind !== 'struct') return 0;
    if (!shape.keys) return ARRAY;
    const required = shape.members.filter(({ field, fill, gather }) => !fill && !gather && !field.aliases?.length);
    return required.reduce((needs, { field }) => needs | this.bitOf(field.name), MAP);
  }

  private bitOf(key: string): number {
    const { bitByKey } = this;
    if (!bitByKey.has(key) && bitByKey.size < MOST_KEYS) bitByKey.set(key, FIRST_KEY << bitByKey.size);
    return bitByKey.get(key) ?? 0;
  }
}
