import { readMessage } from '../api/message.js';
import type { Settings } from '../api/options.js';
import type { Node } from '../compile/node.js';
import type { NsonError } from '../errors/error.js';
import { reporting, toError, within } from '../errors/fault.js';
import { tooLarge } from '../wire/limits.js';
import { NO_VALUE, type Skip, type ValueSource } from './parser.js';
import type { InputWindow } from './window.js';

/** What the user has asked for. */
export interface Handlers {
  readonly skip?: Skip;
  readonly onBadFrame?: (error: NsonError) => void;
}

/** Takes values out of a window whose messages each end with a delimiter, so that damage stays within its frame. */
export class FrameParser implements ValueSource {
  private index = 0;
  /** No delimiter lies between the window's start and here. */
  private searched = 0;
  /** The frame was too large. It is reported already, and its rest passes without being held. */
  private isDropping = false;

  constructor(
    private readonly node: Node,
    private readonly settings: Settings,
    private readonly window: InputWindow,
    private readonly delimiter: number,
    private readonly handlers: Handlers,
  ) {}

  next(): unknown {
    const { window } = this;
    while (window.start < window.end) {
      const found = window.find(this.delimiter, this.searched);
      const isWhole = found >= 0;
      const end = isWhole ? found + 1 : window.end;
      this.searched = end;
      const isTooLarge = end - window.start > this.settings.maxBytes;
      const isUnwanted = this.isDropping || found === window.start;
      if (!(isWhole || isUnwanted || isTooLarge || window.ended)) break;
      const value = isUnwanted ? NO_VALUE : this.take(end, isWhole, isTooLarge);
      this.isDropping = !isWhole;
      window.start = end;
      if (value !== NO_VALUE) return value;
    }
    return NO_VALUE;
  }

  /** The value of the frame at the window's start, unless that is skipped or bad. */
  private take(end: number, isWhole: boolean, isTooLarge: boolean): unknown {
    const { window, settings } = this;
    const { skip, onBadFrame } = this.handlers;
    const index = this.index++;
    const offset = window.start;
    if (skip && isWhole && !isTooLarge && reporting(() => skip({ index, offset, size: end - offset }))) return NO_VALUE;
    const reader = window.point();
    try {
      if (isTooLarge) throw tooLarge(settings.maxBytes, reader.pos);
      return readMessage(reader, this.node, settings);
    } catch (thrown) {
      const fault = within(thrown, undefined, reader.start);
      fault.offset = (fault.offset as number) + window.shift;
      // A wrong declaration would spoil every frame.
      if (!onBadFrame || fault.code === 'INVALID_SCHEMA') throw toError(fault);
      onBadFrame(toError(fault));
      return NO_VALUE;
    }
  }
}
