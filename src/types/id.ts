import type { Compiler } from '../compile/node.js';
import { brand, isBytes } from '../errors/brand.js';
import { Fault, invalid, toError } from '../errors/fault.js';
import { DYNAMIC_MARK, unfit } from '../layout/checks.js';
import { defineType } from '../layout/define.js';
import type { ConvertLayout } from '../layout/layout.js';
import { binary, refinedScalar } from '../layout/scalars.js';
import { inspectAsText } from '../value/inspect.js';
import { ID_SIZE } from '../value/kind.js';
import { compileFixedBytes } from './direct/fixed-bytes.js';
import { HIGH, isHexWord, LOW, storeHexWord, wordAt } from './direct/hex-words.js';

let counter: number | undefined;

/** Whether it is 24 lowercase digits. */
function isNormal(hex: unknown): hex is string {
  if (typeof hex !== 'string' || hex.length !== 2 * ID_SIZE) return false;
  for (let at = 0; at < 2 * ID_SIZE; at += 4) if (!isHexWord(wordAt(hex, at))) return false;
  return true;
}

/** `hex` has 24 characters. Returns false unless they are lowercase digits. */
function storeHex(bytes: Uint8Array, at: number, hex: string): boolean {
  for (let byte = 0; byte < ID_SIZE; byte += 2) if (!storeHexWord(bytes, at + byte, hex, 2 * byte)) return false;
  return true;
}

function loadHex(bytes: Uint8Array, at: number): string {
  // biome-ignore format: a row for each word
  return String.fromCharCode(
    HIGH[bytes[at]], LOW[bytes[at]], HIGH[bytes[at + 1]], LOW[bytes[at + 1]],
    HIGH[bytes[at + 2]], LOW[bytes[at + 2]], HIGH[bytes[at + 3]], LOW[bytes[at + 3]],
    HIGH[bytes[at + 4]], LOW[bytes[at + 4]], HIGH[bytes[at + 5]], LOW[bytes[at + 5]],
    HIGH[bytes[at + 6]], LOW[bytes[at + 6]], HIGH[bytes[at + 7]], LOW[bytes[at + 7]],
    HIGH[bytes[at + 8]], LOW[bytes[at + 8]], HIGH[bytes[at + 9]], LOW[bytes[at + 9]],
    HIGH[bytes[at + 10]], LOW[bytes[at + 10]], HIGH[bytes[at + 11]], LOW[bytes[at + 11]],
  );
}

/** Whether `Id.fromHex` takes it. */
export function isIdHex(hex: unknown): boolean {
  return isNormal(hex) || (typeof hex === 'string' && /^(0x)?[0-9a-f]{24}$/i.test(hex));
}

/** NSON's 12-byte identifier: 6 bytes of Unix milliseconds, a 2-byte counter and 4 random bytes. */
export class Id {
  /** @internal See `DYNAMIC_MARK`. */
  readonly '~dynamic' = true;
  // A property rather than a #private field, so that deep equality compares it.
  private readonly hex: string;

  /** Takes 24 hexadecimal digits, with or without `0x`, as `Id.fromHex` does. */
  constructor(hex: string) {
    if (isNormal(hex as unknown)) this.hex = hex;
    else if (isIdHex(hex)) this.hex = hex.slice(-24).toLowerCase();
    else throw toError(invalid('24 hexadecimal digits', hex, 'Id.generate() makes a new Id'));
  }

  /** A new Id, for the present time. */
  static generate(): Id {
    const bytes = crypto.getRandomValues(new Uint8Array(ID_SIZE));
    const view = new DataView(bytes.buffer);
    counter = ((counter ?? view.getUint16(6)) + 1) & 0xffff;
    view.setBigUint64(0, (BigInt(Date.now()) << 16n) | BigInt(counter));
    return Id.fromBytes(bytes);
  }

  /** Takes 24 hexadecimal digits, with or without `0x`. */
  static fromHex(hex: string): Id {
    return new Id(hex);
  }

  /** Takes exactly 12 bytes. */
  static fromBytes(bytes: Uint8Array): Id {
    if (!isBytes(bytes) || bytes.length !== ID_SIZE) throw toError(invalid(`${ID_SIZE} bytes`, bytes));
    return idOfNormal(loadHex(bytes, 0));
  }

  /** When the Id was generated, in Unix milliseconds. */
  get timestamp(): number {
    return Number.parseInt(this.hex.slice(0, 12), 16);
  }

  /** 24 lowercase digits. */
  toHex(): string {
    return this.hex;
  }

  /** The 12 bytes, in a new array. */
  toBytes(): Uint8Array<ArrayBuffer> {
    const bytes = new Uint8Array(ID_SIZE);
    storeHex(bytes, 0, this.hex);
    return bytes;
  }

  /** Whether `other` is an Id with the same bytes. */
  equals(other: unknown): boolean {
    return other instanceof Id && other.toHex() === this.hex;
  }

  /** The same as `toHex`. */
  toJSON(): string {
    return this.hex;
  }

  /** The text of Rust's `Debug`. */
  toString(): string {
    return `Id(${this.hex})`;
  }
}
brand(Id, 'Id');
inspectAsText(Id);

/** Spares the constructor's check, which costs as much as making the digits. */
function idOfNormal(hex: string): Id {
  const id = Object.create(Id.prototype);
  id[DYNAMIC_MARK] = true;
  id.hex = hex;
  return id;
}

function checkedId(id: unknown): Id {
  if (id instanceof Id) return id;
  throw unfit('an Id', id, 'make one with Id.fromHex or Id.generate');
}

function checkSize(bytes: unknown): void {
  const { length } = bytes as Uint8Array;
  if (length !== ID_SIZE) throw new Fault('INVALID_VALUE', `expected an Id of ${ID_SIZE} bytes, found ${length}`);
}

// The class stands for its own type.
Object.assign(
  Id,
  defineType({
    kind: 'convert',
    inner: refinedScalar('id', checkSize, binary, ID_SIZE),
    cost: 112,
    to: (id) => checkedId(id).toBytes(),
    from: Id.fromBytes,
    compile: (layout: ConvertLayout, compiler: Compiler) =>
      compileFixedBytes(layout, compiler, {
        name: 'id',
        size: ID_SIZE,
        store: (bytes, at, id) => storeHex(bytes, at, checkedId(id).toHex()),
        load: (bytes, at) => idOfNormal(loadHex(bytes, at)),
      }),
    json: {
      as: 'string',
      to: (id) => checkedId(id).toHex(),
      from(hex: string): Id {
        if (isNormal(hex)) return idOfNormal(hex);
        if (!isIdHex(hex)) throw invalid('an Id of 24 hexadecimal digits', hex);
        return Id.fromHex(hex);
      },
    },
    schema: { pattern: '^[0-9a-fA-F]{24}$' },
  }),
);
