import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { run, UserProject } from '../support/user-project.js';
import { installed } from './installed.js';
import { expectPassed, writeBundle, writeSuite } from './suite.js';

const project = new UserProject();
project.addBuiltPackage('nson');
process.env.DENO_DIR = join(project.folder, 'deno-cache');
process.env.BUN_RUNTIME_TRANSPILER_CACHE_PATH = '0';

beforeAll(() => writeSuite(project));

const runtimes = [
  ...[20, 22, 24, 26].map((major) => ({ name: `Node ${major}`, program: `node${major}/bin/node`, flags: [] })),
  { name: 'Bun', program: '@oven/bun-linux-x64/bin/bun', flags: ['--no-install'] },
  // With no permission at all.
  {
    name: 'Deno',
    program: '@deno/linux-x64-glibc/deno',
    flags: ['run', '--no-prompt', '--no-remote', '--cached-only'],
  },
];

describe.each(runtimes)('$name', ({ program, flags }) => {
  test.each([false, true])('jit: %s', async (jit) => {
    project.write('main.js', `import { smoke } from './suite.js'; console.log(JSON.stringify(await smoke(${jit})));`);
    expectPassed(JSON.parse(await run(project.folder, installed(program), ...flags, 'main.js')), jit);
  });
});

describe.each([
  ['no_nodejs_compat', false],
  ['nodejs_compat', true],
])('workerd with %s, in a handler, where eval is refused', (flag, hasBuffer) => {
  beforeAll(() => writeBundle(project));

  test.each([false, true, undefined])('jit: %s', async (jit) => {
    project.write(
      'worker.js',
      `import { smoke } from './bundle.js';
      export default { async test() { console.log(JSON.stringify(await smoke(${jit}))); } };`,
    );
    // It has no socket, and its "internet" reaches nothing.
    project.write(
      'config.capnp',
      `using Workerd = import "/workerd/workerd.capnp";
      const config :Workerd.Config = (services = [
        (name = "internet", network = (allow = [])),
        (name = "main", worker = (
          modules = [(name = "worker.js", esModule = embed "worker.js"), (name = "bundle.js", esModule = embed "bundle.js")],
          compatibilityDate = "2026-01-01",
          compatibilityFlags = ["${flag}"],
        )),
      ]);`,
    );
    const workerd = installed('@cloudflare/workerd-linux-64/bin/workerd');
    const report = JSON.parse(await run(project.folder, workerd, 'test', 'config.capnp'));
    expectPassed(report, jit, false);
    expect(report.hasBuffer).toBe(hasBuffer);
  });
});
