import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';
import { generateTypeScript } from '../../../src/cli/gen-ts/generate.js';

export const DERIVE = '#[derive(serde::Serialize, serde::Deserialize)]';

export const manifest = (name = 'fleet', rest = '') => `[package]\nname = "${name}"\nedition = "2021"\n${rest}`;

/** A folder with these files, and a manifest unless they bring one. It is removed after the test. */
export function crateWith(files: string | Record<string, string | Uint8Array>) {
  const folder = mkdtempSync(join(tmpdir(), 'nson-crate-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const all = { 'Cargo.toml': manifest(), ...(typeof files === 'string' ? { 'src/lib.rs': files } : files) };
  for (const [name, text] of Object.entries(all)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}

/** What the generator makes of these files. Messages name files from the folder on. */
export function generated(files, { target = '.', ...settings } = {}) {
  const folder = crateWith(files);
  const defaults = { features: [], defaultFeatures: true, cfg: [], only: [], twins: [], exactTime: false };
  const { text, report } = generateTypeScript(join(folder, target), { ...defaults, ...settings });
  const local = (messages: Set<string>) => [...messages].map((message) => message.replaceAll(`${folder}/`, ''));
  const exports = [...(text ?? '').matchAll(/^export (?:class |const |\{ \S+ as )([^\s:]+)/gm)].map(([, name]) => name);
  return { text, exports, problems: local(report.problems), warnings: local(report.warnings) };
}
