// Builds the suite in smoke/ for a runtime, and judges what it reports.
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build, type Format, type Plugin } from 'esbuild';
import { expect } from 'vitest';
import { loadFixture } from '../interop/fixtures.js';
import { formats } from '../interop/formats.js';
import { loadOctFacts } from '../interop/oct/fixture.js';
import type { UserProject } from '../support/user-project.js';
import type { smoke } from './smoke/index.js';

const inSuite = (file: string) => fileURLToPath(new URL(`smoke/${file}`, import.meta.url));

const serde = Object.fromEntries(Object.keys(formats).map((name) => [name, loadFixture<object>(name)]));
const rustCases = Object.values(serde).flatMap(Object.keys).length;

export const portable: Plugin = {
  name: 'portable',
  setup({ onResolve }) {
    onResolve({ filter: /^vitest$/ }, () => ({ path: inSuite('harness.ts') }));
    onResolve({ filter: /^(.*support|\.)\/bytes\.js$/ }, () => ({ path: inSuite('bytes.ts') }));
  },
};

/** Writes the suite as suite.js, which exports `smoke` and imports the project's `nson`. */
export async function writeSuite(project: UserProject, format: Format = 'esm') {
  await build({
    entryPoints: [inSuite('index.ts')],
    outfile: join(project.folder, 'suite.js'),
    bundle: true,
    packages: 'external',
    format,
    target: 'es2022',
    define: { RUST: JSON.stringify(JSON.stringify({ serde, oct: loadOctFacts() })) },
    plugins: [portable],
  });
}

/** Writes the suite and `nson` together as bundle.js. */
export async function writeBundle(project: UserProject) {
  await writeSuite(project);
  await build({
    absWorkingDir: project.folder,
    entryPoints: ['suite.js'],
    outfile: 'bundle.js',
    bundle: true,
    format: 'esm',
    logLevel: 'error',
  });
}

/** No test failed, and the engine that ran is the one that `jit` and the runtime call for. */
export function expectPassed(report: Awaited<ReturnType<typeof smoke>>, jit: boolean | undefined, allowsEval = true) {
  expect(report.failures).toEqual([]);
  expect(report.tests).toBeGreaterThan(rustCases);
  expect(report.generated > 0).toBe(jit !== false && allowsEval);
  expect(report.refused > 0).toBe(jit !== false && !allowsEval);
}
