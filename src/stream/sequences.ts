import { expectEnd } from '../api/message.js';
import type { Settings } from '../api/options.js';
import { reporting, type Step } from '../errors/fault.js';
import type { Framing } from '../format/contract.js';
import { type Reader } from '../wire/reader.js';
import { itemFraming } from './item-framing.js';
import type { InputWindow } from './window.js';

/** What stands around and between the values of a stream. */
export interface Sequence {
  /** Whether the value at `index` has begun. It is false while the input does not tell, and after the last one. */
  has(index: number): boolean;
  /** The reader, ready for that value. */
  point(): Reader;
  /** Notes that it took no bytes. Throws where that would never end. */
  noteEmpty(): void;
  /** Its step in an error's path. */
  stepFor(index: number): Step;
}

/** One message after another. */
export function messages(window: InputWindow, { envelope }: Settings, noteEmpty: () => never): Sequence {
  return {
    has: () => window.start < window.end,
    point() {
      const reader = window.point();
      envelope?.expect?.(reader, false);
      return reader;
    },
    noteEmpty,
    stepFor: () => undefined,
  };
}

/** `maxBytes` is meant for the items, so the array's own head may take this much however low that is. */
const FRAMING_BYTES = 64 * 1024;

/** The items of one array. */
export class Items implements Sequence {
  private readonly framing: Framing;
  private state: 'head' | 'items' | 'done' = 'head';
  /** As the framing gave it, before any bytes had moved. */
  private extent = 0;
  private formatState = 0;
  private emptyItems = 0;

  constructor(
    private readonly window: InputWindow,
    private readonly settings: Settings,
  ) {
    this.framing = reporting(() => itemFraming(settings));
  }

  has(index: number): boolean {
    const { window } = this;
    try {
      if (this.state === 'head') this.readHead();
      if (this.state === 'items' && this.hasItem(index)) return true;
    } catch (thrown) {
      if (window.mayCure(thrown)) return false;
      throw thrown;
    }
    expectEnd(this.pointAtFraming());
    return false;
  }

  point(): Reader {
    const reader = this.window.point();
    reader.depth = 1;
    reader.formatState = this.formatState;
    return reader;
  }

  noteEmpty(): void {
    this.window.point().countEmptyItems(++this.emptyItems);
  }

  stepFor(index: number): Step {
    return index;
  }

  private pointAtFraming(): Reader {
    return this.window.point(Math.max(this.settings.maxBytes, FRAMING_BYTES));
  }

  private readHead(): void {
    const { window, settings } = this;
    const reader = this.pointAtFraming();
    settings.envelope?.expect?.(reader, false);
    reader.descend();
    this.extent = this.framing.enter(reader, true);
    window.start = window.pinned = reader.pos;
    this.state = 'items';
  }

  private hasItem(index: number): boolean {
    const { framing, window } = this;
    const reader = this.pointAtFraming();
    const extent =
      framing.extent === 'size' && this.extent >= 0 ? Math.max(0, this.extent - window.shift) : this.extent;
    if (framing.more(reader, extent, index)) {
      this.formatState = reader.formatState;
      return true;
    }
    framing.leave(reader, extent);
    window.start = reader.pos + window.shift;
    this.state = 'done';
    return false;
  }
}
