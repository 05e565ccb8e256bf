import { execFileSync } from 'node:child_process';
import { copyFileSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { codec } from 'nson';
import { bincode } from 'nson/bincode';
import { mbon } from 'nson/mbon';
import { oct } from 'nson/oct';
import { postcard } from 'nson/postcard';
import type { AnyType } from '../../../src/layout/type.js';
import { generateRust } from '../../../src/rust/generate.js';

const interop = join(import.meta.dirname, '..');

/** By their names for `--format`, which are also those of the functions in main.rs. */
export const FORMATS = { nson: undefined, bincode, mbon, oct, postcard };
export type FormatName = keyof typeof FORMATS;

export interface Case {
  type: AnyType;
  values: readonly unknown[];
  /** The messages for Rust, where they are not just the encoded values. */
  messages?: readonly Uint8Array[];
}

export interface Module {
  format: FormatName;
  /** By the name of the type in Rust, such as `T1`. */
  cases: Record<string, Case>;
  /** The Rust source. By default it is generated from the cases. */
  source?: string;
}

export interface Exchange {
  format: FormatName;
  name: string;
  value: unknown;
  /** Our bytes for the value, in hex. */
  ours: string;
  /** What Rust wrote after reading the message, in hex, or `error: ...`. */
  theirs: string;
}

const hex = (bytes: Uint8Array) => Buffer.from(bytes).toString('hex');

function writeCrate(crate: string, modules: readonly Module[]): string {
  const folder = join(interop, 'target/generated', crate);
  mkdirSync(join(folder, 'src'), { recursive: true });
  const save = (path: string, text: string) => writeFileSync(join(folder, path), text);
  const manifest = readFileSync(join(interop, 'Cargo.toml'), 'utf8').replaceAll('nson-interop', crate);
  save('Cargo.toml', `${manifest}\n[workspace]\n`);
  if (existsSync(join(interop, 'Cargo.lock'))) copyFileSync(join(interop, 'Cargo.lock'), join(folder, 'Cargo.lock'));

  const arms = modules.flatMap(({ format, cases, source }, index) => {
    const types = Object.fromEntries(Object.entries(cases).map(([name, { type }]) => [name, type]));
    save(`src/m${index}.rs`, source ?? generateRust(types, FORMATS[format]));
    return Object.keys(cases).map((name) => `"${index}:${name}" => ${format}::<types::m${index}::${name}>(bytes),`);
  });
  save('src/lib.rs', `#![deny(warnings)]\n${modules.map((_, index) => `pub mod m${index};\n`).join('')}`);
  const main = readFileSync(join(import.meta.dirname, 'main.rs'), 'utf8');
  save('src/main.rs', `use ${crate.replaceAll('-', '_')} as types;\n${main.replace('// CASES', arms.join('\n'))}`);
  return folder;
}

/**
 * Builds the modules as one crate with warnings denied, and has Rust decode our bytes for each value and encode them
 * again. Throws with the compiler's errors. Tests that run at the same time need different names for `crate`.
 */
export function exchangeWithRust(crate: string, modules: readonly Module[]): Exchange[] {
  const sent = modules.flatMap(({ format, cases }, index) =>
    Object.entries(cases).flatMap(([name, { type, values, messages }]) =>
      values.map((value, place) => {
        const bytes = codec(type, { format: FORMATS[format] }).encode(value);
        return { format, name, value, ours: hex(bytes), line: `${index}:${name} ${hex(messages?.[place] ?? bytes)}\n` };
      }),
    ),
  );
  const answers = execFileSync('cargo', ['run', '--quiet'], {
    cwd: writeCrate(crate, modules),
    env: { ...process.env, CARGO_TARGET_DIR: join(interop, 'target') },
    input: sent.map(({ line }) => line).join(''),
    encoding: 'utf8',
    stdio: 'pipe',
    maxBuffer: 2 ** 28,
  }).split('\n');
  return sent.map(({ line, ...exchange }, index) => ({ ...exchange, theirs: answers[index] }));
}
