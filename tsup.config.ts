import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build, transform } from 'esbuild';
import { defineConfig, type Options } from 'tsup';
import { entries } from './entries.js';

const DECLARATIONS = '.declarations';
const TARGET = 'es2022';

/** From the source, tsup would hold one TypeScript program for each entry, which takes more than 1 GB of heap. */
function emitDeclarations(): Record<string, string> {
  const flags = ['--noEmit', 'false', '--declaration', '--emitDeclarationOnly', '--noCheck', '--rootDir', '.'];
  execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', ...flags, '--outDir', DECLARATIONS], {
    stdio: 'inherit',
  });
  const declarationOf = (source: string): string => `${DECLARATIONS}/${source.replace(/\.ts$/, '.d.ts')}`;
  return Object.fromEntries(Object.entries(entries).map(([name, source]) => [name, declarationOf(source)]));
}

/** Jest refuses an `import()` unless Node has a flag, so in CommonJS each becomes a promise of a `require`. */
const requireInCommonJs: NonNullable<Options['plugins']>[number] = {
  name: 'require-in-commonjs',
  async renderChunk(code) {
    if (this.format !== 'cjs' || !code.includes('import(')) return undefined;
    return { code: (await transform(code, { supported: { 'dynamic-import': false } })).code };
  },
};

/**
 * Bundlers get a module for each source file, so that they can leave out whole files. Node gets the chunks below,
 * because it pays for each file that it loads. The command, with its Rust generator, runs in Node only.
 */
async function emitModules(): Promise<void> {
  const entryPoints = ['src', 'decorators']
    .flatMap((folder) => readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((file) => join(folder, file)))
    .filter((file) => file.endsWith('.ts') && !/^src[\\/](cli|rust)[\\/]/.test(file));
  await build({ entryPoints, outbase: '.', outdir: 'dist/modules', format: 'esm', target: TARGET, minifySyntax: true });
  const accept = { entryPoints: ['src/nest/http/accept.ts'], outfile: 'dist/modules/src/nest/http/accept.js' };
  await build({ ...accept, bundle: true, format: 'esm', target: TARGET });
}

/** The command and `nson/nest` carry these inside them, so that installing the package brings no other. */
const BUNDLED = ['@lezer/rust', 'smol-toml', 'diff', '@exodus/bytes', 'negotiator'];

/** The command compiles schemas with its own TypeScript, because a project may have none, or version 7, which has no API. */
async function emitCompiler(): Promise<void> {
  await build({
    entryPoints: ['node_modules/typescript/lib/typescript.js'],
    outfile: 'dist/typescript.cjs',
    minify: true,
  });
}

function emitLicenses(): void {
  const read = (name: string, file: string): string => readFileSync(join('node_modules', name, file), 'utf8');
  const names = new Set(BUNDLED);
  for (const name of names)
    for (const needed of Object.keys(JSON.parse(read(name, 'package.json')).dependencies ?? {})) names.add(needed);
  const notices = [...names].map((name) => `This package holds ${name}:\n\n${read(name, 'LICENSE')}`);
  for (const file of ['LICENSE.txt', 'ThirdPartyNoticeText.txt'])
    notices.push(`The nson command holds typescript:\n\n${read('typescript', file)}`);
  writeFileSync('dist/THIRD-PARTY-LICENSES.txt', notices.join('\n\n'));
}

export default defineConfig(({ dts }) => ({
  entry: { ...entries, cli: 'src/cli/main.ts' },
  format: ['esm', 'cjs'],
  target: TARGET,
  clean: true,
  // Without splitting, each CommonJS entry gets its own caches; without treeshake, its `?.` becomes calls.
  splitting: true,
  treeshake: true,
  // Bundling turns constants into variables, which the engine must load each time. This writes their values in.
  minifySyntax: true,
  plugins: [requireInCommonJs],
  esbuildOptions(options, { format }) {
    // The command runs as a module only.
    if (format === 'cjs') options.entryPoints = entries;
  },
  async onSuccess() {
    emitLicenses();
    await Promise.all([emitModules(), emitCompiler()]);
  },
  dts: dts !== false && { entry: emitDeclarations(), compilerOptions: { ignoreDeprecations: '6.0' } },
}));
