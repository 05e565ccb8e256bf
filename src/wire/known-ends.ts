import { ENTRY } from './memory-costs.js';
import type { Reader } from './reader.js';

/** A walk remembers nothing this close to where it began, so that ordinary messages pay nothing. */
const FREE_LEVELS = 4;
/** A container is remembered if walking it again would cover more bytes than this. */
const LONG_WALK = 128;

const create = (): KnownEnds => new KnownEnds();

/** Containers in a format without keys may begin at the same byte, and then differ in their depth. */
const keyOf = (start: number, depth: number): number => start + depth * 2 ** 32;

/**
 * Where the containers of a message end, in a format that must walk a value to find that out. Late tags, untagged enums
 * and views step over a value before they read it. Without these notes, each level would walk all the levels below.
 */
export class KnownEnds {
  private readonly ends = new Map<number, number>();
  /** The bytes that a second walk would jump over, added up. */
  private jumped = 0;

  /** The notes to use for a container that lies `level` levels inside the value where the walk began. */
  static of({ origin }: Reader, level: number): KnownEnds | undefined {
    return level < FREE_LEVELS ? undefined : origin.note(KnownEnds, create);
  }

  /** Steps over the container that comes next, if its end is known. */
  jump(reader: Reader): boolean {
    const end = this.ends.get(keyOf(reader.pos, reader.depth));
    if (end === undefined || end > reader.end) return false;
    this.jumped += end - reader.pos;
    reader.pos = end;
    return true;
  }

  /** A running count of the bytes that were walked. */
  walked({ pos }: Reader): number {
    return pos - this.jumped;
  }

  /** Call it at the end of a container, with the position and the result of `walked` from its beginning. */
  remember(reader: Reader, start: number, walkedBefore: number): void {
    if (this.walked(reader) - walkedBefore <= LONG_WALK) return;
    reader.spendForGood(ENTRY + 16);
    this.ends.set(keyOf(start, reader.depth), reader.pos);
    this.jumped = reader.pos - walkedBefore;
  }
}
