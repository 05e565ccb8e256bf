import { emit, emitterOf } from '../codegen/emit.js';
import { type Program } from '../codegen/link.js';
import { nodeFor } from '../compile/cache.js';
import { reporting } from '../errors/fault.js';
import type { WireFormat } from '../format/contract.js';
import type { AnyType } from '../layout/type.js';
import { defineCommand } from './command.js';
import { UsageError } from './errors.js';
import { formatNamed, formatOption } from './formats.js';
import { write } from './output.js';
import { loadSchema } from './schema.js';

const WIDTH = 120;
/** A quoted property, the start of an object literal, or any one character. */
const TOKEN = /"(?:\\.|[^"\\])*"|= \{|./gs;
/** A constant word that is stored or compared: its accessor and its value. */
const WORD = /view\.[gs]et(Float64|Int32|Uint16)\(pos(?: \+ \d+)?, (?:true\) === )?(-?\d[\d.e+-]*)/g;
const WORD_SIZES = { Float64: 8, Int32: 4, Uint16: 2 };

/** Splits code into statements, and the lines that open and close their blocks. */
function statementsOf(text: string): string[] {
  const lines = [''];
  let open = 0;
  for (const [token] of text.matchAll(TOKEN)) {
    const isInside = open > 0;
    if (['(', '[', '= {'].includes(token)) open++;
    else if (isInside && ')]}'.includes(token)) open--;
    lines[lines.length - 1] += token;
    if (!isInside && ';{}'.includes(token)) lines.push('');
  }
  const joined = lines.map((line) => line.trim()).join('\n');
  return joined
    .replace(/^\}\n(?=(else|catch)\b)/gm, '} ')
    .trim()
    .split('\n');
}

/** A comment with the bytes that the line's constant words stand for, which are mostly keys. */
function bytesComment(line: string): string {
  const words = [...line.matchAll(WORD)].map(([, name, value]) => {
    const accessor = name as keyof typeof WORD_SIZES;
    const bytes = Buffer.alloc(WORD_SIZES[accessor]);
    new DataView(bytes.buffer, bytes.byteOffset)[`set${accessor}`](0, Number(value), true);
    return bytes.toString('latin1').replace(/[^ -~]/g, (byte) => `\\x${Buffer.from(byte, 'latin1').toString('hex')}`);
  });
  return words.length > 0 ? ` // ${words.join(' ')}` : '';
}

/** The program with one statement on each line, indented. Only white space and comments are added. */
function pretty({ text, given }: Program): string {
  const lines = [`// Given: ${[...given.values()].join(', ')}`];
  let indent = '';
  for (const statement of statementsOf(text)) {
    if (statement.startsWith('}')) indent = indent.slice(2);
    const isLongTest = indent.length + statement.length > WIDTH && !statement.includes('"');
    const parts = isLongTest ? statement.split(/(?<= &&) /) : [statement];
    lines.push(...parts.map((part, index) => `${indent}${index > 0 ? '    ' : ''}${part}${bytesComment(part)}`));
    if (statement.endsWith('{')) indent += '  ';
  }
  return `${lines.join('\n')}\n`;
}

/** The functions that are generated for a type and for all that it holds, outermost first. */
export function generatedSource(type: AnyType, format: WireFormat): string {
  const programs: Program[] = [];
  reporting(() =>
    nodeFor(type, format, (node) => {
      const emitter = emitterOf(node);
      if (emitter?.size) programs.unshift(...Object.values(emit(emitter, format.name)));
      return node;
    }),
  );
  return programs.map(pretty).join('\n') || '// No code is generated for this type: it holds no struct and no array.\n';
}

/** `nson gen-js`. */
export const genJs = defineCommand({
  name: 'gen-js',
  summary: 'print the code that is generated for a type',
  operands: 'FILE#Export',
  help: `Prints the functions that write and read the type in one format, for reading beside a profile or a stack trace.
They do not run on their own: a comment above each lists the values that it is given.`,
  examples: ['nson gen-js messages.ts#Reading --format bincode'],
  options: { format: formatOption },
  async run({ format }, operands) {
    if (operands.length !== 1) throw new UsageError('expected one schema, as FILE#Export');
    await write(generatedSource(await loadSchema(operands[0]), formatNamed(format)));
  },
});
