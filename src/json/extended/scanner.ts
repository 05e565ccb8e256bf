import { quote } from '../../errors/describe.js';
import type { NsonErrorCode } from '../../errors/error.js';
import { Fault } from '../../errors/fault.js';
import { type JsonNumber, wellFormed } from './tree.js';

const QUOTE = 0x22;
const BACKSLASH = 0x5c;
const SPACE = 0x20;

/** Reads the tokens of strict JSON. A fault's offset is an index into the text. */
export class Scanner {
  pos = 0;

  constructor(private readonly text: string) {}

  /** Skips white space and gives the next character, or '' at the end. */
  peek(): string {
    while (this.take(' \n\r\t'));
    return this.text.charAt(this.pos);
  }

  /** Steps over `mark` if it is next after white space. */
  accept(mark: string): boolean {
    this.peek();
    return this.take(mark);
  }

  /** Reads `true`, `false` or `null`. */
  word<T extends boolean | null>(value: T): T {
    for (const letter of String(value)) if (!this.take(letter)) throw this.unexpected(String(value));
    return value;
  }

  number(): JsonNumber {
    const at = this.pos;
    this.take('-');
    if (!this.take('0')) this.digits();
    else if (this.sees('0123456789')) throw new Fault('MALFORMED', 'a number may not have a leading zero', at);
    if (this.take('.')) this.digits();
    if (this.take('eE')) {
      this.take('+-');
      this.digits();
    }
    return { kind: 'number', text: this.text.slice(at, this.pos), at };
  }

  /** Starts at the opening quote. */
  string(): string {
    const at = this.pos++;
    for (let unit = this.text.charCodeAt(this.pos); unit !== QUOTE; unit = this.text.charCodeAt(this.pos)) {
      if (!(unit >= SPACE)) throw this.unexpected('a closing quote, or an escape such as \\n');
      this.pos++;
      if (unit === BACKSLASH) this.escape();
    }
    return wellFormed(JSON.parse(this.text.slice(at, ++this.pos)), at);
  }

  /** The refusal of whatever is at the present position. */
  unexpected(expected: string, code: NsonErrorCode = 'MALFORMED'): Fault {
    const point = this.text.codePointAt(this.pos);
    if (point === undefined) return new Fault('TRUNCATED', `expected ${expected}, found the end of the text`, this.pos);
    const visible = point > SPACE && point < 0x7f;
    const found = visible ? quote(this.text[this.pos]) : `U+${point.toString(16).toUpperCase().padStart(4, '0')}`;
    return new Fault(code, `expected ${expected}, found ${found}${this.cause()}`, this.pos);
  }

  /** Names what JavaScript and Python allow here, and JSON does not. */
  private cause(): string {
    const ahead = this.text.slice(this.pos, this.pos + 8);
    if (/^\/[/*]/.test(ahead)) return '; JSON has no comments';
    if (/^(NaN|Infinity)/.test(ahead)) return '; JSON has only finite numbers, so write {"$f64":"NaN"} or the like';
    const afterComma = /^[\]}]/.test(ahead) && this.text.slice(0, this.pos).trimEnd().endsWith(',');
    return afterComma ? '; remove the comma before it' : '';
  }

  private escape(): void {
    if (this.take('"\\/bfnrt')) return;
    if (!this.take('u')) throw this.unexpected('one of " \\ / b f n r t u after a backslash');
    for (let count = 0; count < 4; count++) {
      if (!this.take('0123456789abcdefABCDEF')) throw this.unexpected('four hexadecimal digits after \\u');
    }
  }

  private digits(): void {
    const from = this.pos;
    while (this.take('0123456789'));
    if (this.pos === from) throw this.unexpected('a digit');
  }

  private sees(choices: string): boolean {
    return this.pos < this.text.length && choices.includes(this.text[this.pos]);
  }

  private take(choices: string): boolean {
    const seen = this.sees(choices);
    if (seen) this.pos++;
    return seen;
  }
}
