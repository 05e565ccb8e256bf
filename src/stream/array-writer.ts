import type { Settings } from '../api/options.js';
import type { Node } from '../compile/node.js';
import { Fault, within } from '../errors/fault.js';
import type { Framing } from '../format/contract.js';
import { tooLarge } from '../wire/limits.js';
import { Writer } from '../wire/writer.js';
import { itemFraming } from './item-framing.js';

/** What a size of four bytes can say, less room for the framing. */
const LARGEST_HELD = 2 ** 32 - 64;

/** Writes one array an item at a time. Its bytes can leave early if its head does not depend on the items. */
export class ArrayWriter {
  readonly holdsBack: boolean;
  private readonly writer = new Writer(1024);
  private readonly framing: Framing;
  private readonly token: number;
  private readonly itemsAt: number;
  private count = 0;
  private emptyItems = 0;

  constructor(
    private readonly item: Node,
    private readonly settings: Settings,
    private readonly knownCount: number | undefined,
  ) {
    const { writer } = this;
    this.framing = itemFraming(settings);
    const { extent } = this.framing;
    this.holdsBack = extent === 'size' || (extent === 'count' && knownCount === undefined);
    writer.begin(0, settings);
    writer.descend();
    this.token = this.framing.open(writer, knownCount ?? 0);
    this.itemsAt = writer.pos;
  }

  add(value: unknown): void {
    const { writer } = this;
    const { maxBytes } = this.settings;
    const before = writer.pos;
    // The limits hold for each item.
    writer.maxBytes = before + maxBytes;
    writer.emptyItems = 0;
    try {
      this.item.write(writer, value);
      if (writer.pos - before > maxBytes) throw tooLarge(maxBytes);
      writer.emptyItems = 0;
      if (writer.pos === before) writer.countEmptyItems(++this.emptyItems);
    } catch (thrown) {
      throw within(thrown, this.count);
    }
    if (writer.pos > LARGEST_HELD) throw new Fault('LIMIT_EXCEEDED', 'the array has reached 4 GiB; use encodeStream');
    this.count++;
  }

  /** The bytes since the last call. Only for an array that does not hold back. */
  take(): Uint8Array<ArrayBuffer> {
    const bytes = this.writer.bytes.slice(0, this.writer.pos);
    this.writer.pos = 0;
    return bytes;
  }

  /** The remaining bytes, as views into its buffers. */
  finish(): Uint8Array<ArrayBuffer>[] {
    const { writer, framing, count, knownCount, settings } = this;
    if (framing.extent === 'count' && knownCount === undefined) {
      const head = new Writer(16);
      framing.open(head, count);
      return [head.bytes.subarray(0, head.pos), writer.bytes.subarray(this.itemsAt, writer.pos)];
    }
    if (count !== (knownCount ?? count)) throw new Fault('INVALID_VALUE', 'the array changed while it was written');
    framing.close(writer, this.token);
    settings.envelope?.seal?.(writer);
    return [writer.bytes.subarray(writer.start, writer.pos)];
  }
}
