import { defineCommand } from './command.js';
import { located, UsageError } from './errors.js';
import { formatNamed } from './formats.js';
import { maxBytesFrom, maxMemoryFrom } from './max-bytes.js';
import { refuseTerminal, write } from './output.js';
import { readValues, skipBadFramesOption } from './read-values.js';
import { schemaOption, typeFor } from './schema.js';
import { encoderFor, writingOptions } from './write-values.js';

/** `nson convert`. */
export const convert = defineCommand({
  name: 'convert',
  summary: 'rewrite messages in another binary format',
  help: 'Rewrites one message, or a sequence of them, value by value. bincode, Oct and postcard need --schema.',
  examples: [
    'nson convert --to tbon log.nson > log.tbon',
    'nson convert --from bincode --to nson --schema src/reading.ts#Reading log.bin > log.nson',
  ],
  options: {
    from: { type: 'string', value: 'NAME', help: 'the format of the input; nson by default' },
    to: { type: 'string', value: 'NAME', help: 'the format of the output; nson by default' },
    format: { type: 'string', short: 'f', value: 'NAME', help: 'the same as --from' },
    schema: schemaOption,
    'skip-bad-frames': skipBadFramesOption,
    ...writingOptions,
  },
  async run(values, [file]) {
    if (values.from && values.format) throw new UsageError('--format is the same as --from; give one of them');
    const source = values.from ?? values.format;
    if (!source && !values.to) throw new UsageError('name the formats, with --from, --to or both');
    const [from, to] = [formatNamed(source), formatNamed(values.to)];
    refuseTerminal();
    const type = await typeFor(values.schema, from, to);
    const encode = encoderFor(type, to, values);
    const limits = { maxBytes: maxBytesFrom(values['max-bytes']), maxMemory: maxMemoryFrom(values['max-memory']) };
    const { lossy, 'skip-bad-frames': skipBadFrames } = values;
    let count = 0;
    for await (const value of readValues(file, type, { format: from, lossy, skipBadFrames, ...limits })) {
      count++;
      try {
        await write(encode(value));
      } catch (thrown) {
        throw located(`value ${count}`, thrown);
      }
    }
  },
});
