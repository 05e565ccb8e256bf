// The files in fixtures/types are only compiled. Each mistake in them stands under a `@ts-expect-error`, which is
// itself an error when the mistake compiles.
import { describe, expect, test } from 'vitest';
import { decoratorModes, UserProject } from '../support/user-project.js';

const project = UserProject.withBuiltPackage();
project.copy('test/package/fixtures/types', '.');

describe.each([
  ['legacy', false],
  ['legacy', true],
  ['standard', false],
  ['standard', true],
] as const)('%s decorators, exactOptionalPropertyTypes: %s', (mode, exactOptionalPropertyTypes) => {
  const files = [
    'fields.ts',
    'calls.ts',
    'pairs.ts',
    'std.ts',
    'twins.ts',
    'enums.ts',
    'web.ts',
    ...(mode === 'standard' ? ['private-fields.ts'] : []),
  ];
  let errorsOf: (file: string) => string[];

  test.each(files)('%s', (file) => {
    errorsOf ??= project.compile(files, mode, { ...decoratorModes[mode], exactOptionalPropertyTypes, noEmit: true });
    expect(errorsOf(file)).toEqual([]);
  });
});
