import { brand, isBytes } from '../errors/brand.js';
import { Fault, invalid, toError } from '../errors/fault.js';
import { unfit } from '../layout/checks.js';
import { defineType } from '../layout/define.js';
import { binary, refinedScalar } from '../layout/scalars.js';
import { inspectAsText } from '../value/inspect.js';
import { ID_SIZE } from '../value/kind.js';
import { fromHex, toHex } from '../wire/hex.js';

let counter: number | undefined;

/** Whether `Id.fromHex` takes it. */
export function isIdHex(hex: unknown): boolean {
  return typeof hex === 'string' && /^(0x)?[0-9a-f]{24}$/i.test(hex);
}

/** NSON's 12-byte identifier: 6 bytes of Unix milliseconds, a 2-byte counter and 4 random bytes. */
export class Id {
  // A property rather than a #private field, so that deep equality compares it.
  private readonly hex: string;

  /** Takes 24 hexadecimal digits, with or without `0x`, as `Id.fromHex` does. */
  constructor(hex: string) {
    if (!isIdHex(hex)) {
      throw toError(invalid('24 hexadecimal digits', hex, 'Id.generate() makes a new Id'));
    }
    this.hex = hex.slice(-24).toLowerCase();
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
    return new Id(toHex(bytes));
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
    return fromHex(this.hex);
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
    to: (id) => checkedId(id).toBytes(),
    from: Id.fromBytes,
    json: {
      as: 'string',
      to: (id) => checkedId(id).toHex(),
      from(hex: string): Id {
        if (!isIdHex(hex)) throw invalid('an Id of 24 hexadecimal digits', hex);
        return Id.fromHex(hex);
      },
    },
    schema: { pattern: '^[0-9a-fA-F]{24}$' },
  }),
);
