import { dynamic } from '../api/dynamic/index.js';
import { readByLayout } from '../json/by-layout.js';
import { readExtended } from '../json/extended/read.js';
import { defineCommand } from './command.js';
import { located } from './errors.js';
import { formatNamed, formatOption } from './formats.js';
import { readChunks } from './input.js';
import { decodeText } from './json/decode-text.js';
import { readPiece } from './json/piece.js';
import { readPlain } from './json/plain.js';
import { splitValues } from './json/split.js';
import { maxBytesFrom, maxMemoryFrom } from './max-bytes.js';
import { refuseTerminal, warn, write } from './output.js';
import { schemaOption, typeFor } from './schema.js';
import { encoderFor, writingOptions } from './write-values.js';

/** `nson from-json`. */
export const fromJson = defineCommand({
  name: 'from-json',
  summary: 'turn JSON or JSON Lines into messages',
  help: `Writes a message for each JSON value. A value begins on a line of its own and may take several.
It reads extended or ordinary JSON, in UTF-8 or UTF-16. bincode, Oct and postcard need --schema.`,
  examples: [
    'nson from-json message.json > message.nson',
    `echo '{"level":{"$u8":3}}' | nson from-json | nson inspect`,
    'nson from-json --format oct --schema src/reading.ts#Reading log.jsonl > log.oct',
  ],
  options: {
    format: formatOption,
    schema: schemaOption,
    plain: { type: 'boolean', help: 'take a wrapper such as {"$u8":3} for an ordinary map' },
    ...writingOptions,
  },
  async run(values, [file]) {
    const format = formatNamed(values.format);
    refuseTerminal();
    const type = await typeFor(values.schema, format);
    const encode = encoderFor(type, format, values);
    const fromTree = type !== dynamic ? readByLayout(type) : values.plain ? readPlain : readExtended;
    const maxMemory = maxMemoryFrom(values['max-memory']);
    let isEmpty = true;
    for await (const piece of splitValues(decodeText(readChunks(file)), maxBytesFrom(values['max-bytes']), maxMemory)) {
      isEmpty = false;
      const value = readPiece(piece, fromTree, maxMemory);
      try {
        await write(encode(value));
      } catch (thrown) {
        throw located(`line ${piece.line}`, thrown);
      }
    }
    if (isEmpty) warn('the input holds no JSON value, so the output is empty');
  },
});
