import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { dynamic } from '../api/dynamic/index.js';
import type { WireFormat } from '../format/contract.js';
import { isDecorated } from '../layout/declaration.js';
import { ownLayout } from '../layout/define.js';
import { type AnyType } from '../layout/type.js';
import { messageOf, UsageError } from './errors.js';
import { loadModule } from './schema/load-module.js';

/** `--schema`. */
export const schemaOption = {
  type: 'string',
  short: 's',
  value: 'FILE#Export',
  help: 'the class or type of the values, from a JavaScript or TypeScript module',
} as const;

const isFile = (path: string): boolean => statSync(path, { throwIfNoEntry: false })?.isFile() ?? false;

async function exportsOf(file: string): Promise<object> {
  if (!isFile(file)) throw new Error(`cannot load the schema ${file}: no such file`);
  try {
    return await loadModule(resolve(file));
  } catch (thrown) {
    throw new Error(`cannot load the schema ${file}: ${messageOf(thrown)}`);
  }
}

function isType(value: unknown): value is AnyType {
  return isDecorated(value) || ownLayout(value) !== undefined;
}

/** The type that `FILE#Export` names, or all that a bare `FILE` exports, by export name. Never empty. */
export async function loadTypes(reference: string): Promise<Map<string, AnyType>> {
  const mark = isFile(reference) ? -1 : reference.lastIndexOf('#');
  const [file, name] = mark < 0 ? [reference, ''] : [reference.slice(0, mark), reference.slice(mark + 1)];
  const types = new Map(
    Object.entries(await exportsOf(file)).filter((entry): entry is [string, AnyType] => isType(entry[1])),
  );
  if (types.size === 0) throw new Error(`${file} exports no decorated class and no type`);
  if (!name) return types;
  const type = types.get(name);
  if (!type)
    throw new Error(`${file} exports no decorated class or type '${name}'; it has ${[...types.keys()].join(', ')}`);
  return new Map([[name, type]]);
}

/** The type that `FILE#Export` names. `#Export` may be left out where the module exports only one. */
export async function loadSchema(reference: string): Promise<AnyType> {
  const types = await loadTypes(reference);
  const [first, ...others] = new Set(types.values());
  // The module may hold another copy of the package, and the commands know `dynamic` by its identity.
  if (others.length === 0) return ownLayout(first)?.kind === 'dynamic' ? dynamic : first;
  throw new UsageError(`say which type, as ${reference.replace(/#$/, '')}#Export: ${[...types.keys()].join(', ')}`);
}

/** The type of `--schema`, or else `dynamic`, if all these formats describe themselves. */
export async function typeFor(reference: string | undefined, ...formats: WireFormat[]): Promise<AnyType> {
  if (reference !== undefined) return loadSchema(reference);
  const positional = formats.find(({ keyed }) => !keyed);
  if (!positional) return dynamic;
  throw new UsageError(`${positional.name} carries no names or types, so it needs a schema: add --schema FILE#Export`);
}
