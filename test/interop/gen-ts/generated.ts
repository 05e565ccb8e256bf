import { join } from 'node:path';
import { nson } from '../../support/command.js';
import { decoratorModes, UserProject } from '../../support/user-project.js';

const STRICTER = { noUnusedLocals: true, verbatimModuleSyntax: true, types: [] };

/**
 * Generates the crate's module with the built command, and compiles it with tsc. `values` is a file in this folder that
 * imports the module as `./types.js`.
 */
export async function generated(mode: keyof typeof decoratorModes, flags: string[], values: string) {
  const project = UserProject.withBuiltPackage();
  const { stdout, stderr, status } = nson(['gen-ts', '.', ...flags], { cwd: import.meta.dirname });
  if (status !== 0) throw new Error(stderr);
  project.write('types.ts', stdout);
  project.copy(join('test/interop/gen-ts', values), 'values.ts');
  const errorsIn = project.compile(['values.ts'], 'out', { ...decoratorModes[mode], ...STRICTER });
  const load = (name: string) => import(join(project.folder, 'out', name));
  return {
    warnings: stderr.split('\n').filter(Boolean),
    errors: [...errorsIn('types.ts'), ...errorsIn('values.ts')],
    types: await load('types.js'),
    values: (await load('values.js')).values as Record<string, unknown>,
  };
}
