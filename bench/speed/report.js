import { rows } from './rows.js';
import { applicationWorkloads, baseWorkloads, workloads } from './workloads.js';

const RIVALS = {
  JSON: (row) => row === 'json',
  'the fastest self-describing peer': (row) => rows[row].group === 'describing',
  'the fastest of all peers': (row) => rows[row].group !== 'ours',
};
const GROUPS = { all: workloads, base: baseWorkloads, application: applicationWorkloads };
const SIZED_ROWS = ['nson', 'bincode', 'oct', 'mbon', 'tbon', 'postcard', 'json', 'msgpackr', 'avsc'];
const unique = (items) => [...new Set(items)];
const rowsIn = (cells) => Object.keys(rows).filter((row) => cells.some((cell) => cell.row === row));
const workloadOf = ({ workload }) => workload;
const cellName = ({ workload, direction }) => `${workload} ${direction}`;

/** The geometric mean. */
export const geometricMean = (numbers) =>
  Math.exp(numbers.reduce((sum, number) => sum + Math.log(number), 0) / numbers.length);

/** Prints a Markdown table, unless it is empty. */
export function table(title, head, lines) {
  if (lines.length === 0) return;
  const [first, ...rest] = [head, ...lines].map((line) => `| ${line.join(' | ')} |`);
  console.log(`\n## ${title}\n\n${[first, `${'|---'.repeat(head.length)}|`, ...rest].join('\n')}`);
}

function grid(title, cells, lineOf, show) {
  const columns = rowsIn(cells);
  const entry = (line, row) => {
    const found = cells.filter((cell) => cell.row === row && lineOf(cell) === line);
    return found.length ? show(found) : '–';
  };
  table(
    title,
    ['', ...columns],
    unique(cells.map(lineOf)).map((line) => [line, ...columns.map((row) => entry(line, row))]),
  );
}

/** Each cell that has a rival, with the fastest one and how many times faster than it the cell is. */
export const compare = (cells, isRival) =>
  cells.flatMap((cell) => {
    const [best] = cells
      .filter((other) => isRival(other.row) && cellName(other) === cellName(cell))
      .sort((a, b) => a.ns - b.ns);
    return best ? [{ ...cell, rival: best.row, ratio: best.ns / cell.ns }] : [];
  });

const oursAgainst = (cells, rivals) => compare(cells, RIVALS[rivals]).filter(({ row }) => rows[row].group === 'ours');
const meanOf = (cells, digits = 2) =>
  cells.length ? geometricMean(cells.map(({ ratio }) => ratio)).toFixed(digits) : '–';

function means(cells) {
  const columns = rowsIn(cells).filter((row) => rows[row].group === 'ours');
  const lines = Object.keys(RIVALS).flatMap((rivals) => {
    const ratios = oursAgainst(cells, rivals);
    return Object.entries(GROUPS).map(([group, members]) => [
      rivals,
      group,
      ...columns.map((row) => meanOf(ratios.filter((cell) => cell.row === row && cell.workload in members))),
    ]);
  });
  table('Geometric means', ['Against', 'Workloads', ...columns], lines);
}

function summary(cells) {
  const [json, describing] = Object.keys(RIVALS).map((rivals) =>
    oursAgainst(cells, rivals).filter(({ row }) => row === 'nson'),
  );
  if (json.length === 0) return;
  console.log(`
## Summary

As the geometric mean over ${unique(json.map(workloadOf)).length} workloads, encoding and decoding, NSON with its defaults is ${meanOf(json, 1)} times as fast as JSON,
and ${meanOf(describing, 1)} times as fast as the fastest self-describing peer on each.`);
}

/** Prints the times, and then the tables of docs/performance.md and the README's summary. */
export function report(cells) {
  grid('Nanoseconds a message', cells, cellName, ([{ ns }]) => ns.toFixed(0));
  means(cells);
  grid(
    'Each cell against the fastest of all peers, as encode / decode',
    oursAgainst(cells, 'the fastest of all peers'),
    workloadOf,
    (pair) => pair.map(({ ratio }) => ratio.toFixed(2)).join(' / '),
  );
  const sized = cells.filter(({ row }) => SIZED_ROWS.includes(row));
  grid('Bytes in a message', sized, workloadOf, ([{ size }]) => size.toFixed(0));
  summary(cells);
}
