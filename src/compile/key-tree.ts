import { setOwn } from '../layout/properties.js';
import { interned } from '../wire/key-cache.js';
import { Literal } from '../wire/literal.js';
import { isWellFormed } from '../wire/well-formed.js';
import type { Write } from './node.js';

/** The bounds of one tree: its keys in all, the keys in one sequence, those that may follow one key, and a key's length. */
const MAX_KEYS = 512;
const MAX_DEPTH = 127;
const MAX_BRANCHES = 8;
const MAX_LENGTH = 64;
/** A tree begins anew once it has missed so many more keys than it knew. That spreads the cost of learning thin. */
const PATIENCE = 2 ** 17;

/** Makes an object from the values of one sequence of keys. */
export type Maker = (values: unknown[]) => object;

/** A key, and through its parents the sequence of keys that ends in it. */
export class KnownKey {
  /** The first of the keys that have followed this one. Each leads to the next by `sibling`. */
  child: KnownKey | undefined = undefined;
  sibling: KnownKey | undefined = undefined;
  /** The objects that have ended here, until there is a `maker`. */
  uses = 0;
  maker: Maker | undefined = undefined;

  constructor(
    readonly text: string,
    readonly literal: Literal,
    readonly parent: KnownKey | undefined,
    readonly depth: number,
  ) {}

  /** The sequence that ends here. */
  keys(): string[] {
    const keys = new Array<string>(this.depth);
    for (let key: KnownKey = this; key.parent; key = key.parent) keys[key.depth - 1] = key.text;
    return keys;
  }

  /** Gives `object` that sequence, with these values. */
  fill(object: object, values: unknown[]): object {
    if (this.parent) setOwn(this.parent.fill(object, values), this.text, values[this.depth - 1]);
    return object;
  }
}

const newRoot = (): KnownKey => new KnownKey('', new Literal([]), undefined, 0);

/** The sequences of keys that the dictionaries of one type have had, each key with its bytes. */
export class KeyTree {
  root = newRoot();
  /** How many of its keys have a `maker`. */
  makers = 0;
  /** The number of keys in the last dictionary, if the tree knew them all. */
  lastCount = 0;
  private size = 0;
  private misses = 0;

  constructor(private readonly writeKey: Write) {}

  /** The key `text` after `known`, which is learned if there is room. */
  follow(known: KnownKey, text: string): KnownKey | undefined {
    const { child } = known;
    return child !== undefined && child.text === text ? child : this.branch(known, text);
  }

  /** Counts a dictionary of `count` keys. `last` is its last key, if the tree knew them all. */
  note(last: KnownKey | undefined, count: number): void {
    this.lastCount = last ? count : 0;
    this.misses = last ? Math.max(0, this.misses - count) : this.misses + Math.min(count, MAX_DEPTH);
    if (this.misses < PATIENCE) return;
    this.root = newRoot();
    this.size = this.misses = this.makers = 0;
  }

  private branch(known: KnownKey, text: string): KnownKey | undefined {
    let last: KnownKey | undefined;
    let branches = 0;
    for (let key = known.child; key; key = key.sibling, branches++) {
      if (key.text === text) return key;
      last = key;
    }
    const hasRoom = this.size < MAX_KEYS && known.depth < MAX_DEPTH && branches < MAX_BRANCHES;
    // A format may refuse to write an empty key that it reads, and a key with a lone surrogate needs a check.
    if (!hasRoom || text === '' || text.length > MAX_LENGTH || !isWellFormed(text)) return undefined;
    const literal = Literal.of((writer) => this.writeKey(writer, text));
    const key = new KnownKey(interned(text), literal, known, known.depth + 1);
    if (last) last.sibling = key;
    else known.child = key;
    this.size++;
    return key;
  }
}
