import { Fault, within } from '../../errors/fault.js';
import type { Frames, WireFormat } from '../../format/contract.js';
import { isDocument } from '../../formats/nson/document.js';
import type { AnyType } from '../../layout/type.js';
import { readerOn } from '../../wire/input.js';
import { DEFAULT_LIMITS } from '../../wire/limits.js';
import { type Reader } from '../../wire/reader.js';
import { printable } from '../printable.js';
import { containerRows, noteRow, placeAt } from './frames.js';
import type { Place, Row, Rows } from './row.js';
import { TypedWalk } from './typed.js';
import { untypedRows } from './untyped.js';
import { counted } from './values.js';

/** How top-level values are framed. Without a type, nothing says whether a document is a map or an array. */
export type Form = 'value' | 'document' | 'array document';

/** A form, and how far the start of the input reads in it. */
export interface Trial {
  readonly form: Form;
  /** A count of rows, or `Infinity` if nothing was wrong. */
  readonly reach: number;
}

const TRIAL_ROWS = 2000;

// The whole input is at hand, so a size that is too great means that the input is cut short or damaged.
const LIMITS = { ...DEFAULT_LIMITS, maxBytes: Number.POSITIVE_INFINITY, zeroCopy: true };

/** Spare delimiters between frames. */
function paddingRow(reader: Reader, { delimiter }: Frames): Row {
  const place = placeAt(reader, 0, '');
  while (reader.pos < reader.end && reader.peekByte() === delimiter) reader.pos++;
  return noteRow(reader, place, 'padding');
}

/** Shows a frame's fault in place of the rest of it, and steps to the next frame. `faults` keeps the first. */
function* upToNextFrame(rows: Rows, reader: Reader, { delimiter }: Frames, faults: Fault[]): Rows {
  let shownUntil = reader.pos;
  const end = reader.bytes.indexOf(delimiter, reader.pos) + 1;
  try {
    for (const row of rows) {
      shownUntil = row.end;
      yield row;
    }
  } catch (thrown) {
    if (!(thrown instanceof Fault) || (faults.length === 0 && (end === 0 || end === reader.end))) throw thrown;
    const fault = within(thrown, undefined, shownUntil);
    faults[0] ??= fault;
    reader.pos = shownUntil;
    const place = placeAt(reader, 0, '');
    reader.pos = end || reader.end;
    yield noteRow(reader, place, 'bad frame', printable(`at byte ${fault.offset}, ${fault.reason.split('; ')[0]}`));
  }
}

/** Lists the values in some bytes, one after another. */
export class Listing {
  private readonly typed: TypedWalk | undefined;

  constructor(
    private readonly format: WireFormat,
    type: AnyType | undefined,
    private readonly onlyDocuments: boolean,
  ) {
    this.typed = type && new TypedWalk(type, format);
  }

  /**
   * Every row of the input. Those of depth 0 that have a label begin a value.
   * With `passesBadFrames`, the first fault of a format with frames is thrown only after the last frame.
   */
  *rows(bytes: Uint8Array, form: Form, passesBadFrames = false): Rows {
    const reader = readerOn(bytes);
    reader.zeroCopy = true;
    const frames = this.format.envelope?.frames;
    const faults: Fault[] = [];
    let index = 0;
    try {
      do {
        const start = reader.pos;
        this.begin(reader, start, form);
        if (!frames) yield* this.checkedRows(reader, form, `#${++index}`);
        else if (bytes[start] === frames.delimiter) yield paddingRow(reader, frames);
        else {
          const rows = this.frameRows(reader, frames, `#${++index}`);
          yield* passesBadFrames ? upToNextFrame(rows, reader, frames, faults) : rows;
        }
        if (reader.pos === start && start < reader.end) {
          throw new Fault('TRAILING_BYTES', 'the type takes no bytes, so it cannot account for these', start);
        }
      } while (reader.pos < reader.end);
      if (faults.length > 0) throw faults[0];
    } catch (thrown) {
      throw within(thrown, undefined, reader.pos);
    }
  }

  /** The form in which the input reads furthest. */
  bestForm(bytes: Uint8Array): Trial {
    const { document } = this.format;
    const documents: Form[] = this.typed ? ['document'] : ['document', 'array document'];
    let forms: Form[] = ['value'];
    if (document && this.onlyDocuments) forms = documents;
    else if (document) forms = isDocument(readerOn(bytes), false) ? [...documents, 'value'] : ['value', ...documents];
    let best: Trial = { form: forms[0], reach: this.reach(bytes, forms[0]) };
    for (const form of forms.slice(1)) {
      if (best.reach === Number.POSITIVE_INFINITY) break;
      const reach = this.reach(bytes, form);
      // Any four bytes pass for the head of a document, so one row more proves nothing.
      if (reach > best.reach + 1) best = { form, reach };
    }
    return best;
  }

  private reach(bytes: Uint8Array, form: Form): number {
    let count = 0;
    try {
      for (const _ of this.rows(bytes, form)) if (++count === TRIAL_ROWS) break;
      return Number.POSITIVE_INFINITY;
    } catch {
      return count;
    }
  }

  /** The rows of one value, which is then held to its type's rules. */
  private *checkedRows(reader: Reader, form: Form, label: string): Rows {
    const start = reader.pos;
    yield* this.valueRows(reader, form, placeAt(reader, 0, label));
    if (!this.typed) return;
    this.begin(reader, start, form);
    this.typed.root.read(reader);
  }

  /** The rows of one frame. Those of its value show the bytes as they are once unpacked. */
  private *frameRows(reader: Reader, frames: Frames, label: string): Rows {
    const start = reader.pos;
    const head = placeAt(reader, 0, '');
    const inner = frames.open(reader, LIMITS);
    const unpacked = { bytes: inner.bytes, start };
    const size = counted(reader.pos - start, 'byte');
    yield { ...noteRow(reader, head, 'frame', `${size}, shown unpacked`), end: start + inner.pos };
    try {
      for (const row of this.valueRows(inner, 'value', placeAt(inner, 0, label))) {
        yield { ...row, start: start + row.start, keyEnd: start + row.keyEnd, end: start + row.end, unpacked };
      }
    } finally {
      // This holds the value to its type's rules, and gives a fault its place in the input.
      reader.pos = start;
      frames.read(reader, (this.typed as TypedWalk).root, LIMITS);
    }
    yield noteRow(reader, { ...head, start: reader.pos - 1, keyEnd: reader.pos - 1 }, 'end');
  }

  private begin(reader: Reader, start: number, form: Form): void {
    reader.begin(start, LIMITS);
    reader.notes = undefined;
    if (form !== 'value') this.format.document?.expect?.(reader, false);
  }

  private valueRows(reader: Reader, form: Form, place: Place): Rows {
    const { format, typed } = this;
    if (typed) return typed.rows(reader, typed.root, place);
    if (form !== 'array document') return untypedRows(reader, format, place);
    return containerRows(reader, format.sequence, place, 'array', (index) =>
      untypedRows(reader, format, placeAt(reader, 1, `[${index}]`)),
    );
  }
}
