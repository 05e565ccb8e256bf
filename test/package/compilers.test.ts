// Other versions of TypeScript, Vite and the test runners are in test/runtimes.
import { readFileSync } from 'node:fs';
import * as swc from '@swc/core';
import * as esbuild from 'esbuild';
import ts from 'typescript';
import { describe, test } from 'vitest';
import { expectModelOutput } from '../support/model.js';
import { UserProject } from '../support/user-project.js';

const model = readFileSync(new URL('fixtures/model.ts', import.meta.url), 'utf8');
const project = UserProject.withBuiltPackage();

const compilers = {
  tsc(compilerOptions, minify) {
    const { outputText } = ts.transpileModule(model, {
      compilerOptions: { ...compilerOptions, target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.ESNext },
    });
    return minify ? esbuild.transformSync(outputText, { minify, format: 'esm' }).code : outputText;
  },
  esbuild(compilerOptions, minify) {
    const options = { loader: 'ts', target: 'es2022', format: 'esm', minify } as const;
    return esbuild.transformSync(model, { ...options, tsconfigRaw: { compilerOptions } }).code;
  },
  swc({ experimentalDecorators, emitDecoratorMetadata, useDefineForClassFields }, minify) {
    const decorators = experimentalDecorators
      ? { legacyDecorator: true, decoratorMetadata: emitDecoratorMetadata }
      : { decoratorVersion: '2023-11' as const };
    return swc.transformSync(model, {
      swcrc: false,
      minify,
      jsc: {
        target: 'es2022',
        parser: { syntax: 'typescript', decorators: true },
        transform: { ...decorators, useDefineForClassFields },
        minify: minify ? { compress: true, mangle: { toplevel: true } } : undefined,
      },
    }).code;
  },
};

const decorators = {
  standard: {},
  legacy: { experimentalDecorators: true },
  'legacy-with-metadata': { experimentalDecorators: true, emitDecoratorMetadata: true },
};

const cases = Object.keys(decorators).flatMap((kind) =>
  [true, false].flatMap((define) => [true, false].map((minify) => ({ kind, define, minify }))),
);

describe.each(Object.entries(compilers))('one model gives the same bytes from %s', (name, compile) => {
  test.each(cases)('$kind, useDefineForClassFields: $define, minified: $minify', async ({ kind, define, minify }) => {
    const file = `${name}-${kind}-${define}-${minify}.js`;
    const prelude = decorators[kind].emitDecoratorMetadata ? "import 'reflect-metadata';" : '';
    project.write(file, prelude + compile({ ...decorators[kind], useDefineForClassFields: define }, minify));

    expectModelOutput(await project.node(file));
  });
});
