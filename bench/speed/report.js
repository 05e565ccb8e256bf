import { rows } from './rows.js';

const RIVALS = {
  'the fastest self-describing peer': (row) => rows[row].group === 'describing',
  'the fastest of all peers': (row) => rows[row].group !== 'ours',
  JSON: (row) => row === 'json',
};
const unique = (items) => [...new Set(items)];
const cellName = ({ workload, direction }) => `${workload} ${direction}`;

/** The geometric mean. */
export const geometricMean = (numbers) =>
  Math.exp(numbers.reduce((sum, number) => sum + Math.log(number), 0) / numbers.length);

/** Prints a Markdown table, unless it is empty. */
export function table(title, head, lines) {
  if (lines.length === 0) return;
  console.log(
    `\n## ${title}\n\n${[head, head.map(() => '---'), ...lines].map((line) => `| ${line.join(' | ')} |`).join('\n')}`,
  );
}

function grid(title, cells, lineOf, show) {
  const columns = unique(cells.map(({ row }) => row));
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

/** Prints times, sizes, ratios, their means and the cells where we lose. */
export function report(cells, isBase) {
  grid('Nanoseconds a message', cells, cellName, ([{ ns }]) => ns.toFixed(0));
  grid(
    'Bytes a message',
    cells,
    ({ workload }) => workload,
    ([{ size }]) => size.toFixed(0),
  );
  const mean = (found) => geometricMean(found.map(({ ratio }) => ratio)).toFixed(2);
  for (const [rivals, isRival] of Object.entries(RIVALS)) {
    const ours = compare(cells, isRival).filter(({ row }) => rows[row].group === 'ours');
    grid(`Times faster than ${rivals}`, ours, cellName, mean);
    grid(
      `Geometric means against ${rivals}`,
      ours,
      ({ workload }) => (isBase(workload) ? 'base workloads' : 'other shapes'),
      mean,
    );
    grid(
      `Where we lose to ${rivals}`,
      ours.filter(({ ratio }) => ratio < 1),
      (cell) => `${cellName(cell)} (${cell.rival})`,
      mean,
    );
  }
}
