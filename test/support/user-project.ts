import { execFile } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import ts from 'typescript';
import { afterAll } from 'vitest';

export const checkout = fileURLToPath(new URL('../..', import.meta.url));

/** The compiler options that select each kind of decorator. */
export const decoratorModes = {
  legacy: { experimentalDecorators: true, emitDecoratorMetadata: true },
  standard: {},
};

/** Runs a program to its end and gives its standard output. A failure carries all that it printed. */
export const run = (cwd: string, program: string, ...args: string[]) => runWith({}, cwd, program, args);

async function runWith({ env = {}, timeout = 600_000 }, cwd: string, program: string, args: string[]) {
  try {
    return (await promisify(execFile)(program, args, { cwd, env: { ...process.env, ...env }, timeout })).stdout;
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`);
  }
}

/** An empty project outside the checkout, removed after the tests of the file or `describe` that makes it. */
export class UserProject {
  readonly folder = mkdtempSync(join(tmpdir(), 'nson-'));

  constructor() {
    afterAll(() => rmSync(this.folder, { recursive: true, force: true }));
    this.write('package.json', '{ "private": true, "type": "module" }');
  }

  /** Holds a copy of the built package, and links to the checkout's other packages, with one version of Nest. */
  static withBuiltPackage(nest: 11 | 12 = 12) {
    const project = new UserProject();
    const lowest = join(checkout, 'test/nest/nest11');
    const pinned = JSON.parse(readFileSync(join(lowest, 'package.json'), 'utf8')).devDependencies;
    project.addBuiltPackage('nson');
    for (const name of readdirSync(join(checkout, 'node_modules'))) {
      if (name.startsWith('.')) continue;
      const owner =
        nest === 11 && Object.keys(pinned).some((one) => `${one}/`.startsWith(`${name}/`)) ? lowest : checkout;
      symlinkSync(join(owner, 'node_modules', name), join(project.folder, 'node_modules', name), 'junction');
    }
    return project;
  }

  addBuiltPackage(name: string) {
    for (const part of ['dist', 'package.json']) this.copy(part, join('node_modules', name, part));
  }

  /** Copies a file or folder of the checkout into the project. */
  copy(from: string, to: string) {
    cpSync(join(checkout, from), join(this.folder, to), { recursive: true });
  }

  write(file: string, text: string) {
    const path = join(this.folder, file);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
  }

  /** Compiles strictly with tsc into `outDir`. The result gives the type errors of one file. */
  compile(files: string[], outDir: string, options: ts.CompilerOptions) {
    const program = ts.createProgram(
      files.map((file) => join(this.folder, file)),
      {
        target: ts.ScriptTarget.ES2022,
        module: ts.ModuleKind.NodeNext,
        strict: true,
        skipLibCheck: true,
        types: ['node'],
        typeRoots: [join(checkout, 'node_modules/@types')],
        rootDir: this.folder,
        outDir: join(this.folder, outDir),
        ...options,
      },
    );
    program.emit();
    return (file: string) => {
      const source = program.getSourceFile(join(this.folder, file));
      if (!source) throw new Error(`${file} was not compiled`);
      return ts.getPreEmitDiagnostics(program, source).map(({ file, start, messageText }) => {
        const line = file && start !== undefined ? file.getLineAndCharacterOfPosition(start).line + 1 : 0;
        const place = file ? `${relative(this.folder, file.fileName)}:${line}` : 'options';
        return `${place}: ${ts.flattenDiagnosticMessageText(messageText, '\n')}`;
      });
    };
  }

  /** Runs a script and gives the lines that it printed. `env` adds to the environment. */
  async node(file: string, options: { env?: object; timeout?: number } = {}) {
    return (await runWith(options, this.folder, process.execPath, [file])).split('\n').slice(0, -1);
  }
}
