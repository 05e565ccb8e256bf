// Measures the built package: `npm run bench -- [--workloads a,b] [--rows x,y] [--extras first,scale,rust] [--quick] [--chart]`.
// A filter turns the extras off unless they are named. `--quick` only shows that everything runs.
import { execFileSync, spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { serialize } from 'nson';
import { peer } from '../peers/index.js';
import { chart } from './chart.js';
import { measure, median } from './measure.js';
import { compare, geometricMean, report, table } from './report.js';
import { rows } from './rows.js';
import { nsonType } from './schemas.js';
import { generate } from './shapes.js';
import { baseWorkloads, workloads } from './workloads.js';

const [text, flag] = [{ type: 'string' }, { type: 'boolean' }];
const { values: flags } = parseArgs({
  options: { workloads: text, rows: text, extras: text, quick: flag, chart: flag },
});
const path = (relative) => fileURLToPath(new URL(relative, import.meta.url));
const isBase = (name) => name in baseWorkloads;

function chosen(option, all) {
  const names = flags[option]?.split(',') ?? Object.keys(all);
  if (names.every((name) => Object.hasOwn(all, name))) return names;
  console.error(`--${option} takes ${Object.keys(all).join(', ')}`);
  process.exit(2);
}

function probe(runs, ...args) {
  const results = Array.from({ length: flags.quick ? 1 : runs }, () =>
    JSON.parse(execFileSync(process.execPath, [path('probe.js'), ...args])),
  );
  return [0, 1].map((column) => median(results.map((result) => result[column])).toFixed(2));
}

const ROW_FOR_CRATE = { nson: 'nson-pooled', bincode: 'bincode', mbon: 'mbon' };
const microseconds = (times) => times.map((ns) => (ns / 1000).toFixed(ns < 1e4 ? 2 : 0)).join(' / ') || '–';

const extras = {
  first() {
    const lines = ['nson', 'avsc'].map((name) => [name, ...probe(9, 'first', name)]);
    table(
      'First round trip of a 20-field class, declaring and compiling included (ms)',
      ['', 'first class', 'later class'],
      lines,
    );
  },
  scale() {
    const counts = flags.quick ? ['5000', '50000'] : ['50000', '500000'];
    const [small, large] = counts.map((count) => probe(3, 'scale', count));
    const growth = large.map((figure, index) => (figure / small[index]).toFixed(1));
    table(
      'Ten times the data',
      ['readings', 'round trip (ms)', 'added peak memory (MB)'],
      [
        [counts[0], ...small],
        [counts[1], ...large],
        ['ratio', ...growth],
      ],
    );
  },
  rust() {
    if (spawnSync('cargo', ['--version']).error)
      return console.log('\nThe Rust crates are skipped: cargo is not installed.');
    const names = chosen('workloads', workloads).filter(isBase);
    const lines = names.map((name) => {
      const type = nsonType(workloads[name][0]);
      return `${name} ${generate(workloads[name], true)
        .map((value) => Buffer.from(serialize(value, { type })).toString('hex'))
        .join(' ')}\n`;
    });
    const output = execFileSync('cargo', ['run', '--quiet', '--release'], {
      cwd: path('../rust'),
      input: lines.join(''),
      encoding: 'utf8',
    });
    const theirs = output.split('\n').map((line) => line.split(' '));
    const lineFor = (workload) =>
      Object.entries(ROW_FOR_CRATE).flatMap(([crate, row]) => [
        microseconds(theirs.find((line) => line[0] === workload && line[1] === crate)?.slice(2) ?? []),
        microseconds(cells.filter((cell) => cell.workload === workload && cell.row === row).map(({ ns }) => ns)),
      ]);
    table(
      'The Rust crates on the same values, in microseconds, as encode / decode',
      ['', 'nson crate', 'ours, pooled', 'bincode crate', 'ours', 'mbon crate', 'ours'],
      names.map((workload) => [workload, ...lineFor(workload)]),
    );
  },
};

const extraNames = flags.extras || !(flags.workloads || flags.rows) ? chosen('extras', extras) : [];
const native = ['msgpackr', 'cbor-x'].map((name) => `${name} ${peer(name).isNativeAccelerationEnabled ? 'on' : 'off'}`);
console.log(`Node ${process.version}, ${cpus()[0]?.model}. Native add-ons: ${native.join(', ')}.`);
const results = chosen('workloads', workloads).map((name) =>
  measure(name, workloads[name], chosen('rows', rows), flags.quick),
);
const cells = results.flatMap((result) => result.cells);
report(cells);
table(
  'Left out',
  ['workload', 'row', 'reason'],
  results.flatMap(({ notes }) => notes),
);
if (flags.chart) {
  const ratios = compare(cells, (row) => row === 'json');
  if (ratios.length === 0) throw new Error('--chart needs the json row');
  const count = ratios.filter(({ row }) => row === 'json').length;
  const bars = Object.keys(rows).flatMap((label) => {
    const own = ratios.filter(({ row }) => row === label).map(({ ratio }) => ratio);
    const note = own.length < count ? ` (on ${own.length / 2} of the workloads)` : '';
    return own.length ? [{ label, ours: rows[label].group === 'ours', speed: geometricMean(own), note }] : [];
  });
  writeFileSync(
    path('../../docs/speed.svg'),
    chart(bars, `Geometric mean of encoding and decoding on all ${count / 2} workloads, Node ${process.version}`),
  );
}
for (const name of extraNames) extras[name]();
