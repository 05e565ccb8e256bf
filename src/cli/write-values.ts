import { codec } from '../api/codec.js';
import { dynamic } from '../api/dynamic/index.js';
import type { WireFormat } from '../format/contract.js';
import { nson } from '../formats/nson/index.js';
import type { AnyType } from '../layout/type.js';
import { changeBetween } from './changes.js';
import type { Values } from './command.js';
import { UsageError } from './errors.js';
import { commandMessageOf, maxBytesFrom, maxBytesOption, maxMemoryOption } from './max-bytes.js';
import { lossyOption } from './read-values.js';

/** The options of the commands that write messages. */
export const writingOptions = {
  document: { type: 'boolean', help: "write NSON without its leading tag, as Rust's Map::to_bytes does" },
  lossy: lossyOption,
  'max-bytes': maxBytesOption,
  'max-memory': maxMemoryOption,
} as const;

/** Gives the function that writes one message. Without a schema, it refuses a value that would not read back. */
export function encoderFor(
  type: AnyType,
  format: WireFormat,
  values: Values<typeof writingOptions>,
): (value: unknown) => Uint8Array {
  const { document, lossy } = values;
  if (document && !format.document) throw new UsageError(`only NSON has a document form, and ${format.name} has none`);
  const messages = codec(type, { format, document, maxBytes: maxBytesFrom(values['max-bytes']), pooled: true });
  const mayChange = type === dynamic && format !== nson && !lossy;
  return (value) => {
    try {
      const bytes = messages.encode(value);
      const change = mayChange && changeBetween(value, messages.decode(bytes));
      if (!change) return bytes;
      throw new Error(
        `without a schema, ${format.name} would change ${change}; add --schema, or --lossy to accept that`,
      );
    } catch (thrown) {
      throw new Error(commandMessageOf(thrown));
    }
  };
}
