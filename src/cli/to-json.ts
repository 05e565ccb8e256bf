import { dynamic } from '../api/dynamic/index.js';
import { reporting } from '../errors/fault.js';
import { writeByLayout } from '../json/by-layout.js';
import { printJson } from '../json/extended/print.js';
import { writeExtended } from '../json/extended/write.js';
import { defineCommand } from './command.js';
import { located } from './errors.js';
import { formatNamed, formatOption } from './formats.js';
import { writePlain } from './json/plain.js';
import { maxBytesFrom, maxBytesOption, maxMemoryFrom, maxMemoryOption } from './max-bytes.js';
import { write } from './output.js';
import { printable } from './printable.js';
import { lossyOption, readValues, skipBadFramesOption } from './read-values.js';
import { schemaOption, typeFor } from './schema.js';

/** `nson to-json`. */
export const toJson = defineCommand({
  name: 'to-json',
  summary: 'print messages as JSON, one a line',
  help: `Prints each message as a line of extended JSON, which keeps every type and width: {"level":{"$u8":3}}.
With --schema the JSON follows the layout and needs no wrappers. bincode, Oct and postcard need --schema.`,
  examples: [
    'nson to-json message.nson',
    'nson to-json --plain --pretty message.nson',
    'nson to-json --format bincode --schema src/reading.ts#Reading log.bin > log.jsonl',
  ],
  options: {
    format: formatOption,
    schema: schemaOption,
    plain: { type: 'boolean', help: 'ordinary JSON with no wrappers, which loses the types' },
    pretty: { type: 'boolean', help: 'indent each value over several lines' },
    document: { type: 'boolean', help: 'read NSON without its leading tag; by default the first message decides' },
    lossy: lossyOption,
    'skip-bad-frames': skipBadFramesOption,
    'max-bytes': maxBytesOption,
    'max-memory': maxMemoryOption,
  },
  async run(values, [file]) {
    const { format: name, schema, plain, pretty, document, lossy, 'skip-bad-frames': skipBadFrames } = values;
    const format = formatNamed(name);
    const type = await typeFor(schema, format);
    const toTree = type !== dynamic ? writeByLayout(type) : plain ? writePlain : writeExtended;
    const limits = { maxBytes: maxBytesFrom(values['max-bytes']), maxMemory: maxMemoryFrom(values['max-memory']) };
    let count = 0;
    for await (const value of readValues(file, type, { format, document, lossy, skipBadFrames, ...limits })) {
      count++;
      try {
        const text = reporting(() => printJson(toTree(value), pretty ? '  ' : ''));
        await write(`${process.stdout.isTTY ? printable(text) : text}\n`);
      } catch (thrown) {
        throw located(`value ${count}`, thrown);
      }
    }
  },
});
