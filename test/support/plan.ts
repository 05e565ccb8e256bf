// Which test files each project runs, and which of those runs `npm test` leaves to `npm run test:slow`.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const root = join(import.meta.dirname, '../..');

/** The test files in folders of test/, as paths from the root. */
function filesIn(...folders: string[]): string[] {
  const below = (folder: string): string[] =>
    readdirSync(join(root, folder), { withFileTypes: true }).flatMap((entry) =>
      entry.isDirectory() && !['node_modules', 'target'].includes(entry.name)
        ? below(`${folder}/${entry.name}`)
        : `${folder}/${entry.name}`,
    );
  return folders.flatMap((folder) => below(`test/${folder}`)).filter((file) => file.endsWith('.test.ts'));
}

/** Whether code needs TypeScript's transform of decorators. */
export const hasDecorator = (code: string) => /(^|[\s(])@[A-Za-z][\w.]*[( \n]/m.test(code);

/** Whether a test file holds a decorator, or takes classes from the cases of test/interop. */
function usesDecorators(file: string): boolean {
  const code = readFileSync(join(root, file), 'utf8');
  return hasDecorator(code) || code.includes('/interop/');
}

/** These name their engines themselves, or use none. */
const ANY_ENGINE =
  /\/(block-scope|direct-paths|engine-equality|extended-json|fuzz-.*|interop-ids|interop-debug-text|utf8|warm-up)\.test/;

/** The vectors and the properties, which also run across the default engine's switch-over. */
const SWITCHING = /\/(engine-equality|frozen|interop|interop-oct)\.test/;

/** Every other folder holds tests of the core, and has the name of a folder in src/. */
const APART = ['brokers', 'browser', 'cli', 'install', 'interop', 'nest', 'package', 'runtimes'];

const core = filesIn(...readdirSync(join(root, 'test')).filter((name) => !APART.includes(name) && !name.includes('.')));
const closures = core.filter((file) => !ANY_ENGINE.test(file));

/** `legacy` runs all the core's tests. The core's other projects leave out the files that they would only repeat. */
const FILES = {
  legacy: core,
  'legacy-closures': closures,
  standard: core.filter(usesDecorators),
  'standard-closures': closures.filter((file) => usesDecorators(file) && !SWITCHING.test(file)),
  'standard-switching': core.filter((file) => SWITCHING.test(file)),
  package: filesIn('package', 'cli'),
  nest11: filesIn('nest'),
  nest12: filesIn('nest'),
  // The recipes run in processes of their own, on both versions of Nest.
  brokers11: filesIn('brokers').filter((file) => !file.endsWith('/recipes.test.ts')),
  brokers12: filesIn('brokers'),
  browser: filesIn('browser'),
  interop: filesIn('interop'),
};

export type Project = keyof typeof FILES;

/** Long random or exhaustive runs, gigabytes, load, and files that start a compiler or a process for each case. */
const SLOW = [
  /^test\/(api\/slot-bounds|codegen\/engine-equality|formats\/fuzz-targets|stream\/splits|wire\/(text-paths|utf8))\./,
  /^test\/package\/(.*memory|circular-imports|compilers|docs|examples|gateway|nest-schemas|recipes|two-copies|types)\./,
  /^test\/(cli\/(command-schema|inspect|gen-ts\/(command|random))|nest\/(load|parity\/parity))\./,
];

/** The projects that repeat `legacy` or `nest12` in another setting, with the files that `npm test` keeps of them. */
const SAMPLES: Partial<Record<Project, RegExp>> = {
  'legacy-closures': /^test\/(layout\/|formats\/frozen)/,
  standard: /^test\/layout\//,
  'standard-closures': /\/classes\./,
  'standard-switching': /\/frozen\./,
  nest11: /\/(version|internals)\./,
};

/** A project's files: its part for the mode `quick` or `slow`, and all of them in any other mode. */
export function filesOf(project: Project, mode: string): string[] {
  if (mode !== 'quick' && mode !== 'slow') return FILES[project];
  const isQuick = (file: string) => !SLOW.some((slow) => slow.test(file)) && (SAMPLES[project]?.test(file) ?? true);
  return FILES[project].filter((file) => isQuick(file) === (mode === 'quick'));
}
