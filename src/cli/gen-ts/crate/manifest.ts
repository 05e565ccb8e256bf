import { dirname, join, resolve } from 'node:path';
import { parse, TomlError } from 'smol-toml';
import { where } from '../problem.js';
import { isFile, readTextFile } from './text-file.js';

interface DependencyTable {
  readonly package?: string;
  readonly path?: string;
  readonly workspace?: boolean;
  readonly optional?: boolean;
  readonly features?: readonly string[];
  readonly 'default-features'?: boolean;
  readonly default_features?: boolean;
}

interface HasDependencies {
  readonly dependencies?: Readonly<Record<string, string | DependencyTable>>;
}

/** What is read of a Cargo.toml. */
export interface Manifest extends HasDependencies {
  readonly package?: {
    readonly name?: string;
    readonly edition?: unknown;
    readonly workspace?: string;
    readonly build?: unknown;
  };
  readonly lib?: { readonly name?: string; readonly path?: string };
  readonly bin?: readonly { readonly name?: string; readonly path?: string }[];
  readonly features?: Readonly<Record<string, readonly string[]>>;
  readonly target?: Readonly<Record<string, HasDependencies>>;
  readonly workspace?: HasDependencies & { readonly members?: readonly string[] };
}

/** A dependency, with what it inherits from the workspace. */
export interface Requirement {
  readonly key: string;
  readonly packageName: string;
  /** Where its source is, if it is given by `path`. */
  readonly folder: string | undefined;
  readonly isOptional: boolean;
  readonly features: readonly string[];
}

export function readManifest(folder: string): Manifest | undefined {
  const file = join(folder, 'Cargo.toml');
  if (!isFile(file)) return undefined;
  try {
    return parse(readTextFile(file), { integersAsBigInt: 'asNeeded' }) as Manifest;
  } catch (thrown) {
    if (!(thrown instanceof TomlError)) throw thrown;
    throw new Error(`${where({ file, line: thrown.line })}: ${thrown.message.split('\n', 1)[0]}`);
  }
}

/** The nearest folder, from this one up, whose manifest has that section. */
export function folderWith(section: 'package' | 'workspace', start: string): string | undefined {
  for (let folder = start; ; folder = dirname(folder)) {
    if (readManifest(folder)?.[section]) return folder;
    if (folder === dirname(folder)) return undefined;
  }
}

function tableOf(entry: string | DependencyTable | undefined): DependencyTable {
  return typeof entry === 'object' ? entry : {};
}

function wantsDefaults(table: DependencyTable): boolean | undefined {
  return table['default-features'] ?? table.default_features;
}

export function requirementsOf(manifest: Manifest, folder: string): Requirement[] {
  const sections = [manifest, ...Object.values(manifest.target ?? {})];
  return sections
    .flatMap(({ dependencies = {} }) => Object.entries(dependencies))
    .map(([key, entry]) => {
      const own = tableOf(entry);
      const root = own.workspace && folderWith('workspace', resolve(folder, manifest.package?.workspace ?? '.'));
      const base = root ? tableOf(readManifest(root)?.workspace?.dependencies?.[key]) : own;
      const hasDefaults = wantsDefaults(base) !== false || wantsDefaults(own) === true;
      return {
        key,
        packageName: base.package ?? key,
        folder: base.path === undefined ? undefined : resolve(root || folder, base.path),
        isOptional: own.optional === true,
        features: [...(hasDefaults ? ['default'] : []), ...(base.features ?? []), ...(own.features ?? [])],
      };
    });
}
