import { styleText } from 'node:util';
import { toHex } from '../../wire/hex.js';
import type { Row } from './row.js';

const BYTES_PER_LINE = 16;
const MOST_LINES = 3;
/** Deeper rows give their depth as a number. */
const MOST_INDENTS = 24;
/** A longer label or type pushes its own row out of line, and no other. */
const WIDEST_COLUMN = 32;

const COLOURS = { note: 'dim', key: 'cyan', type: 'magenta', text: 'green', data: 'yellow', bad: 'red' } as const;

/** Node decides whether standard output takes colours. */
const paint = (role: keyof typeof COLOURS, text: string): string => text && styleText(COLOURS[role], text);

function fieldOf({ depth, label }: Row): string {
  return `${'  '.repeat(Math.min(depth, MOST_INDENTS))}${depth > MOST_INDENTS ? `(${depth}) ` : ''}${label}`;
}

const gap = (width: number): string => ' '.repeat(Math.max(width, 0) + 2);

/** Lays rows out in columns, which widen as later rows need it. */
export class Table {
  private readonly offsetWidth: number;
  private readonly widths = { bytes: 'bytes'.length, field: 'field'.length, type: 'type'.length };

  constructor(private readonly bytes: Uint8Array) {
    this.offsetWidth = Math.max('offset'.length, String(bytes.length).length);
  }

  /** Makes room for these rows. */
  fit(rows: readonly Row[]): void {
    const { widths } = this;
    for (const row of rows) {
      widths.bytes = Math.max(widths.bytes, 3 * Math.min(row.end - row.start, BYTES_PER_LINE) - 1);
      widths.field = Math.max(widths.field, Math.min(fieldOf(row).length, WIDEST_COLUMN));
      widths.type = Math.max(widths.type, Math.min(row.type.length, WIDEST_COLUMN));
    }
  }

  heading(): string {
    const { bytes, field, type } = this.widths;
    const names = [
      'offset'.padStart(this.offsetWidth),
      'bytes'.padEnd(bytes),
      'field'.padEnd(field),
      'type'.padEnd(type),
    ];
    return this.note(`${names.join('  ')}  value`);
  }

  /** A line that is no row. */
  note(text: string): string {
    return `${paint('note', text)}\n`;
  }

  /** The row's line, and more for bytes that do not fit on it. */
  row(row: Row): string {
    const { start, keyEnd, end, type, value, tone, unpacked } = row;
    const { widths } = this;
    const field = fieldOf(row);
    const hex = (from: number): string => {
      const to = Math.min(from + BYTES_PER_LINE, end);
      const split = Math.min(Math.max(keyEnd, from), to);
      return [paint('key', this.hex(from, split, unpacked)), paint(tone, this.hex(split, to, unpacked))]
        .filter(Boolean)
        .join(' ');
    };
    const hexWidth = Math.max(3 * Math.min(end - start, BYTES_PER_LINE) - 1, 0);
    const cells = [
      this.offset(start) + hex(start) + gap(widths.bytes - hexWidth),
      paint('key', field) + gap(widths.field - field.length),
      paint(type === 'end' ? 'note' : 'type', type) + gap(widths.type - type.length),
      paint(tone, value),
    ];
    let text = `${cells.join('').trimEnd()}\n`;
    for (let line = 1, from = start + BYTES_PER_LINE; from < end; line++, from += BYTES_PER_LINE) {
      const isLast = line === MOST_LINES - 1 && end - from > BYTES_PER_LINE;
      text += `${gap(this.offsetWidth)}${isLast ? paint('note', `… ${end - from} more bytes`) : hex(from)}\n`;
      if (isLast) break;
    }
    return text;
  }

  /** The bytes around the bad one, from `unread` if that is near, and a pointer under it. */
  pointer(bad: number, unread: number, remark: string): string {
    const { length } = this.bytes;
    const isNear = unread <= bad && bad - unread < BYTES_PER_LINE;
    const from = isNear ? unread : Math.max(bad - BYTES_PER_LINE / 2, 0);
    const to = Math.min(from + BYTES_PER_LINE, length);
    const parts = [this.hex(from, bad), paint('bad', this.hex(bad, bad + 1) || '??'), this.hex(bad + 1, to)];
    const bytes = [...parts, to < length ? '…' : ''].filter(Boolean).join(' ');
    return `${this.offset(from)}${bytes}\n${gap(this.offsetWidth + 3 * (bad - from))}${paint('bad', `^^ ${remark}`)}\n`;
  }

  private offset(at: number): string {
    return `${paint('note', String(at).padStart(this.offsetWidth))}  `;
  }

  private hex(from: number, to: number, { bytes, start } = { bytes: this.bytes, start: 0 }): string {
    return toHex(bytes.subarray(from - start, to - start)).replace(/..(?!$)/g, '$& ');
  }
}
