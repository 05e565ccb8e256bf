import { Fault } from '../../errors/fault.js';
import { write } from '../output.js';
import type { Row, Rows } from './row.js';
import type { Table } from './table.js';

/** So many rows share one choice of column widths. */
const BATCH_ROWS = 1000;

/** What a listing came to. */
export interface Outcome {
  /** Top-level values that were begun. */
  values: number;
  /** Where the last row ends. */
  shownUntil: number;
  fault?: Fault;
}

/** Writes the rows as they come, up to the fault that ends them, if any. */
export async function printRows(rows: Rows, table: Table): Promise<Outcome> {
  const outcome: Outcome = { values: 0, shownUntil: 0 };
  let batch: Row[] = [];
  let isFirst = true;

  function printBatch(): Promise<void> {
    table.fit(batch);
    const text = (isFirst ? table.heading() : '') + batch.map((row) => table.row(row)).join('');
    batch = [];
    isFirst = false;
    return write(text);
  }

  try {
    for (const row of rows) {
      if (row.depth === 0 && row.label) outcome.values++;
      outcome.shownUntil = row.end;
      if (batch.push(row) === BATCH_ROWS) await printBatch();
    }
  } catch (thrown) {
    if (!(thrown instanceof Fault)) throw thrown;
    outcome.fault = thrown;
  }
  await printBatch();
  return outcome;
}
