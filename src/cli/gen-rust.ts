import { layoutOf } from '../layout/resolve.js';
import type { AnyType } from '../layout/type.js';
import { generateRust } from '../rust/generate.js';
import { defineCommand } from './command.js';
import { UsageError } from './errors.js';
import { formatNamed, formatOption } from './formats.js';
import { write } from './output.js';
import { loadTypes, schemaOption } from './schema.js';

/** Whether `type` is an `@NsonVariant` class that the enum of `Base` has already. */
function isVariantOf(type: AnyType, Base: AnyType): boolean {
  return (
    Object.prototype.isPrototypeOf.call(Base, type) && layoutOf(type).kind === 'enum' && layoutOf(Base).kind === 'enum'
  );
}

/** `nson gen-rust`. */
export const genRust = defineCommand({
  name: 'gen-rust',
  summary: 'write Rust structs and enums for your classes',
  operands: '[FILE#Export]',
  help: `Writes a Rust module with the type, and all that it holds. FILE alone means every type that it exports.
The derives are serde's, or Oct's for --format oct. A comment at the top lists the crates that it needs.`,
  examples: [
    'nson gen-rust --schema messages.ts#Reading > src/reading.rs',
    'nson gen-rust --schema messages.ts --format oct > src/messages.rs',
  ],
  options: { schema: schemaOption, format: formatOption },
  async run({ schema, format }, operands) {
    const references = schema === undefined ? operands : [schema, ...operands];
    if (references.length !== 1) throw new UsageError('expected one schema, as --schema FILE or --schema FILE#Export');
    const wire = formatNamed(format);
    const types = [...(await loadTypes(references[0]))];
    const roots = types.filter(([, type]) => !types.some(([, Base]) => isVariantOf(type, Base)));
    await write(generateRust(Object.fromEntries(roots), wire));
  },
});
