import { layoutOf } from '../layout/resolve.js';
import type { AnyType } from '../layout/type.js';
import { generateRust } from '../rust/generate.js';
import { defineCommand } from './command.js';
import { UsageError } from './errors.js';
import { formatNamed, formatOption } from './formats.js';
import { write } from './output.js';
import { loadTypes } from './schema.js';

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
  operands: 'FILE[#Export]',
  help: `Writes a Rust module with the type, and all that it holds. FILE alone means every type that it exports.
The derives are serde's, or Oct's for --format oct. A comment at the top lists the crates that it needs.`,
  examples: [
    'nson gen-rust messages.ts#Reading > src/reading.rs',
    'nson gen-rust messages.ts --format oct > src/messages.rs',
  ],
  options: { format: formatOption },
  async run({ format }, operands) {
    if (operands.length !== 1) throw new UsageError('expected one schema, as FILE or FILE#Export');
    const wire = formatNamed(format);
    const types = [...(await loadTypes(operands[0]))];
    const roots = types.filter(([, type]) => !types.some(([, Base]) => isVariantOf(type, Base)));
    await write(generateRust(Object.fromEntries(roots), wire));
  },
});
