import { statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { UsageError } from '../errors.js';
import { Loader } from './crate/load.js';
import { folderWith, readManifest } from './crate/manifest.js';
import type { Crate, Module } from './crate/model.js';
import { Package } from './crate/package.js';
import { isFile, namesIn } from './crate/text-file.js';
import { Report } from './problem.js';

/** How the crate is built. */
export interface Build {
  readonly features: readonly string[];
  readonly defaultFeatures: boolean;
  readonly cfg: readonly string[];
}

/** What the command was pointed at. */
export interface Opened {
  readonly name: string;
  readonly crates: readonly Crate[];
  /** The modules whose types are wanted, with those within them. */
  readonly tops: readonly Module[];
  /** What reading the source has to tell. It grows when a dependency's source is read. */
  readonly report: Report;
}

function withFeatures(owner: Package, { features, defaultFeatures }: Build): Package {
  const known = owner.knownFeatures;
  const unknown = owner.folder && features.find((feature) => !feature.includes('/') && !known.includes(feature));
  if (unknown) throw new UsageError(`${owner.name} has no feature '${unknown}'; it has ${known.join(', ') || 'none'}`);
  for (const feature of defaultFeatures ? ['default', ...features] : features) owner.enable(feature);
  return owner;
}

function openPackage(owner: Package, build: Build): Opened {
  const report = new Report();
  const loader = new Loader(build.cfg, report);
  const library = loader.library(withFeatures(owner, build));
  const crates = [...(library ? [library] : []), ...owner.programs.map((file) => loader.load(owner, file))];
  return { name: owner.name, crates, tops: crates.map(({ modules }) => modules[0]), report };
}

/** A file is read as a part of its crate if it is one, and else as a crate's root. */
function openFile(file: string, build: Build): Opened {
  const folder = folderWith('package', dirname(file));
  const owner = folder ? Package.inFolder(folder) : undefined;
  const whole = owner && openPackage(owner, build);
  const top = whole?.crates.flatMap(({ modules }) => modules).find((module) => module.file === file);
  if (whole && top) return { ...whole, tops: [top] };
  const report = new Report();
  const name = basename(file, '.rs');
  const crate = new Loader(build.cfg, report).load(owner ?? withFeatures(new Package(name, undefined), build), file);
  return { name, crates: [crate], tops: [crate.modules[0]], report };
}

/** The folders that an entry of a workspace's `members` stands for. */
function membersAt(workspace: string, pattern: string): string[] {
  const folder = join(workspace, pattern);
  if (basename(folder) !== '*') return [folder];
  const folders = namesIn(dirname(folder)).map((name) => join(dirname(folder), name));
  return folders.filter((member) => isFile(join(member, 'Cargo.toml')));
}

/** Reads a crate's folder, its Cargo.toml, or one file. */
export function open(target: string, build: Build): Opened {
  const path = resolve(basename(target) === 'Cargo.toml' ? dirname(target) : target);
  if (isFile(path)) return openFile(path, build);
  if (!statSync(path, { throwIfNoEntry: false })) throw new Error(`there is no ${target}`);
  const owner = Package.inFolder(path);
  if (owner) {
    const opened = openPackage(owner, build);
    if (opened.crates.length > 0) return opened;
    throw new Error(`${target} has neither src/lib.rs nor src/main.rs; name the crate's root file`);
  }
  const { workspace } = readManifest(path) ?? {};
  if (workspace) {
    const members = (workspace.members ?? []).flatMap((pattern) => membersAt(target, pattern));
    throw new Error(`${target} is a workspace; name the folder of one member: ${members.join(', ')}`);
  }
  const root = ['src/lib.rs', 'src/main.rs', 'lib.rs', 'main.rs', 'mod.rs']
    .map((name) => join(path, name))
    .find(isFile);
  if (root) return openFile(root, build);
  throw new Error(`${target} has no Cargo.toml; name a crate's folder or a .rs file`);
}
