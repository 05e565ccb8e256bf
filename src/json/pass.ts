import { describe } from '../errors/describe.js';
import { Fault, within } from '../errors/fault.js';
import { type Limits, tooLarge } from '../wire/limits.js';
import { nearestNumber } from '../wire/numbers.js';
import { Reader } from '../wire/reader.js';
import { type DataObject, isDataObject, keysOf } from './data.js';

const NO_BYTES = /* @__PURE__ */ new Uint8Array();
const NO_VIEW = /* @__PURE__ */ new DataView(NO_BYTES.buffer);

/** Data has no length, so `maxBytes` and the default of `maxMemory` go by what it would take in a binary format. */
export const SIZES = { container: 5, key: 5, item: 1, scalar: 4 } as const;

/** One call's account against the limits. It has no bytes to read: `pos` adds up `SIZES`. */
export class Pass extends Reader {
  /** While variants are being tried: the containers that `skip` has been through. */
  skipped: Set<unknown> | undefined = undefined;

  /** `input` is the data that is to be read. */
  constructor(
    limits: Limits,
    public input?: unknown,
  ) {
    super(NO_BYTES, NO_VIEW);
    this.begin(0, limits);
  }

  /** Whether the data's objects list their keys in an order that a copy would lose. */
  get keepsOrder(): boolean {
    return false;
  }

  /** An object to write into. */
  newObject(): DataObject {
    return {};
  }

  /** Where a member of a container is in the text. Ordinary data has no text. */
  placeOf(_container: object, _key: string | number): number | undefined {
    return undefined;
  }

  /** The closures pass on through here what was thrown below a key of the data. */
  under(_key: string | number, thrown: unknown): unknown {
    return thrown;
  }

  /** Whether this is an integer with more digits than a number holds. Ordinary data has none. */
  isLong(_data: unknown): _data is bigint {
    return false;
  }

  /** The data as `JSON.parse` would have given it. */
  rounded(data: unknown): unknown {
    return this.isLong(data) ? nearestNumber(data) : data;
  }

  /** The fault for data that is not what was `expected`, in the words of whoever sent it. */
  wrongType(expected: string, data: unknown): Fault {
    const found = Array.isArray(data) ? 'an array' : isDataObject(data) ? 'an object' : describe(this.rounded(data));
    return new Fault('TYPE_MISMATCH', `expected ${expected}, found ${found}`);
  }

  /** Refuses data that is no object. */
  expectObject(data: unknown): asserts data is DataObject {
    if (!isDataObject(data)) throw this.wrongType('an object', data);
  }

  /** Counts towards `maxBytes`, which stops a small value whose parts are shared from becoming huge data. */
  grow(size: number): void {
    this.pos += size;
    if (this.pos > this.maxBytes) throw tooLarge(this.maxBytes);
  }

  /** Holds data that nobody wants against the limits. */
  skip(data: unknown): void {
    const isArray = Array.isArray(data);
    if (!isArray && !isDataObject(data)) {
      this.grow(data === null || typeof data === 'boolean' ? SIZES.item : SIZES.scalar);
      return;
    }
    if (this.skipped?.has(data)) return;
    this.descend();
    this.grow(SIZES.container);
    for (const key of isArray ? data.keys() : keysOf(data)) {
      try {
        this.grow(isArray ? SIZES.item : SIZES.key);
        this.skip((data as DataObject)[key]);
      } catch (thrown) {
        throw within(this.under(key, thrown), key);
      }
    }
    this.ascend();
    this.skipped?.add(data);
  }

  /** Few inputs get this far, so only they are measured for the default of `maxMemory`. */
  override overspent(): void {
    if (this.input !== undefined) {
      const ruler = new Pass({ maxBytes: this.maxBytes, maxDepth: this.maxDepth });
      ruler.skip(this.input);
      this.input = undefined;
      this.spendLength(ruler.pos);
    }
    super.overspent();
  }

  protected override offset(): never {
    return undefined as never;
  }
}
