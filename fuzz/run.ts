// npm run fuzz -- TARGET [SECONDS]
import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build, type Plugin } from 'esbuild';
import { entries } from '../entries.js';

const [target = '', seconds = '600'] = process.argv.slice(2);
if (!/^\w+$/.test(target) || !/^[1-9]\d*$/.test(seconds)) {
  console.error('usage: npm run fuzz -- TARGET [SECONDS]; fuzz/README.md lists the targets');
  process.exit(2);
}

const here = fileURLToPath(new URL('.', import.meta.url));
const work = join(here, 'work', target);
const [corpus, finds] = [join(work, 'corpus'), join(work, 'finds')];
for (const folder of [corpus, finds]) mkdirSync(folder, { recursive: true });

// The last run's finds join the corpus, so they show again unless they are fixed.
for (const file of readdirSync(finds)) {
  if (file.endsWith('.bin')) renameSync(join(finds, file), join(corpus, `find-${Date.now()}-${file}`));
  else rmSync(join(finds, file));
}

// The package is a bundle of its own, so that it alone is instrumented and later edits leave a running fuzzer alone.
const bundle = { bundle: true, platform: 'node', format: 'cjs', target: 'es2022' } as const;
const readers = ['index', 'bincode', 'oct', 'mbon', 'tbon', 'postcard', 'std', 'stream', 'json'];
const contents = readers.map((name) => `export * from '../${entries[name]}';`).join('\n');
const { outputFiles } = await build({ ...bundle, stdin: { contents, resolveDir: here }, write: false });

// A few bytes can ask for every empty item that a message may hold, and such inputs would take most of the time.
const fewerEmpty = outputFiles[0].text.replace('emptyItems > MAX_EMPTY_ITEMS', 'emptyItems > 256');
if (fewerEmpty === outputFiles[0].text) throw new Error('the check of empty items has changed; update fuzz/run.ts');
writeFileSync(join(work, 'instrumented.cjs'), fewerEmpty);

const usePackage: Plugin = {
  name: 'use-package',
  setup: ({ onResolve }) =>
    onResolve({ filter: /^nson(\/|$)/ }, () => ({ path: './instrumented.cjs', external: true })),
};
await build({
  ...bundle,
  entryPoints: [join(here, 'entry.ts')],
  plugins: [usePackage],
  outfile: join(work, 'entry.cjs'),
});

const jazzer = [
  join(here, 'node_modules/@jazzer.js/core/dist/cli.js'),
  'entry.cjs',
  'corpus',
  '--includes=instrumented.cjs',
  '--disable_bug_detectors=.*',
  '--timeout=120000',
  ...(target === 'stream' ? [] : ['--sync']),
];
const libFuzzer = [`-max_total_time=${seconds}`, '-max_len=9000', '-rss_limit_mb=1024', '-print_final_stats=1'];
const { status } = spawnSync(process.execPath, ['--max-old-space-size=512', ...jazzer, '--', ...libFuzzer], {
  cwd: work,
  env: { ...process.env, NSON_FUZZ_TARGET: target },
  stdio: 'inherit',
});
const found = readdirSync(finds).length / 2;
if (found) console.error(`${found} find(s) in ${finds}`);
process.exit(found ? 1 : (status ?? 1));
