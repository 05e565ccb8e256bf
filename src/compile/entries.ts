import type { Framing, Leaf } from '../format/contract.js';
import type { Reader } from '../wire/reader.js';
import type { Member } from './node.js';

/** Goes through the keys of a map that has been entered. The caller reads each value, or steps over it. */
export class Entries {
  /** The key that `next` has just read. */
  name = '';
  /** Where it begins. */
  at = -1;
  private count = 0;

  constructor(
    private readonly reader: Reader,
    private readonly framing: Framing,
    private readonly names: Leaf<string>,
    private readonly extent: number,
  ) {}

  /** Moves on to the next value, if there is one. Comparing the key of the `likely` member is cheaper than decoding it. */
  next(likely?: Member): boolean {
    const { reader, framing, extent } = this;
    if (!framing.more(reader, extent, this.count++)) return false;
    if (reader.pos === this.at) reader.countEmptyItems(1);
    this.at = reader.pos;
    if (likely?.key.take(reader, extent)) {
      this.name = likely.field.name;
    } else {
      this.name = this.names.read(reader);
      framing.beforeValue?.(reader, extent);
    }
    return true;
  }
}
