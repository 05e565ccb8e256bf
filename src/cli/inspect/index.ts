import { reporting, toError } from '../../errors/fault.js';
import { DEFAULT_LIMITS } from '../../wire/limits.js';
import { defineCommand } from '../command.js';
import { UsageError } from '../errors.js';
import { formatNamed, formatOption } from '../formats.js';
import { readChunks } from '../input.js';
import { write } from '../output.js';
import { printable } from '../printable.js';
import { schemaOption, typeFor } from '../schema.js';
import { choose } from './choose.js';
import { Listing } from './listing.js';
import { printRows } from './print.js';
import { Table } from './table.js';
import { counted } from './values.js';

const MOST_BYTES = DEFAULT_LIMITS.maxBytes;
const TOO_LONG = `inspect reads only the first ${MOST_BYTES / 2 ** 20} MiB, and the input is longer`;

/** Stops reading once it has more than `MOST_BYTES`. */
async function readStart(file: string | undefined): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of readChunks(file)) {
    chunks.push(chunk);
    size += chunk.length;
    if (size > MOST_BYTES) break;
  }
  return Buffer.concat(chunks);
}

/** `nson inspect`. */
export const inspect = defineCommand({
  name: 'inspect',
  summary: 'show bytes beside their meaning',
  help: `Shows a line for each field: its offset, bytes, name, type and value. On broken input it shows all
that it could read and points at the bad byte. The input is one value or several, as raw bytes or
as pasted hex or base64. bincode, Oct and postcard need --schema.`,
  examples: [
    'nson inspect reading.nson',
    "echo '13 2a 00 00 00' | nson inspect",
    'nson inspect --format bincode --schema model.ts#Reading log.bin',
  ],
  options: {
    format: formatOption,
    schema: schemaOption,
    hex: { type: 'boolean', help: 'the input is hex' },
    decimal: { type: 'boolean', help: 'the input is a list of decimal bytes, such as [19, 42, 0]' },
    base64: { type: 'boolean', help: 'the input is base64' },
    raw: { type: 'boolean', help: 'the input is the bytes themselves' },
    document: { type: 'boolean', help: "the values are in NSON's document form, without their first byte" },
  },
  async run(options, [file]) {
    const format = formatNamed(options.format);
    const notations = (['hex', 'decimal', 'base64', 'raw'] as const).filter((name) => options[name]);
    if (notations.length > 1) throw new UsageError('give only one of --hex, --decimal, --base64 and --raw');
    if (options.document && !format.document) throw new UsageError(`${format.name} has no document form`);
    const type = await typeFor(options.schema, format);
    const schema = options.schema === undefined ? undefined : type;
    const listing = reporting(() => new Listing(format, schema, options.document ?? false));

    const input = await readStart(file);
    if (input.length === 0) throw new Error('the input is empty');
    const isCut = input.length > MOST_BYTES;
    const { bytes, form, notation, hint } = choose(input.subarray(0, MOST_BYTES), notations[0], listing);
    const table = new Table(bytes);
    const { values, shownUntil, fault } = await printRows(listing.rows(bytes, form, true), table);
    if (isCut && (!fault || fault.code === 'TRUNCATED')) throw new Error(TOO_LONG);

    const source = notation === 'raw' ? '' : `, read from ${notation}`;
    if (!fault) {
      const what = counted(values, form === 'value' ? 'value' : 'document');
      return write(table.note(`${counted(bytes.length, 'byte')} of ${format.name}, ${what}${source}`));
    }
    await write(table.pointer(fault.offset ?? shownUntil, shownUntil, printable(fault.reason.split('; ')[0])));
    throw new Error(`${toError(fault).message}${source}${hint ? `\n${hint}` : ''}`);
  },
});
