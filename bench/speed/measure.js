import { isDeepStrictEqual } from 'node:util';
import { rows } from './rows.js';
import { generate, mapValues } from './shapes.js';

/** The middle value. */
export const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

/** Whether a copy holds the value's data, whatever the classes of its records. */
function same(value, copy) {
  if (value?.constructor !== Object && !Array.isArray(value)) return isDeepStrictEqual(value, copy);
  if (!copy || value.length !== copy.length) return false;
  return Object.keys(value).every((key) =>
    value[key] === null ? !Object.hasOwn(copy, key) || copy[key] === null : same(value[key], copy[key]),
  );
}

/** Plain data with text for each bigint and an array for each typed one, which `JSON.stringify` needs. */
function printable(value) {
  if (typeof value === 'bigint') return String(value);
  if (Array.isArray(value) || ArrayBuffer.isView(value)) return Array.from(value, printable);
  if (value?.constructor !== Object) return value;
  const copy = mapValues(value, printable);
  // An object that needs no change keeps the form in which the other rows get it.
  return isDeepStrictEqual(copy, value) ? value : copy;
}

let loopCount = 0;
/** Gives a function of milliseconds to nanoseconds a call. Each loop has its own source, so V8 shares no call site. */
function timer(calls, inputs) {
  const loop = new Function(
    'calls',
    'inputs',
    'passes',
    `// loop ${loopCount++}
    for (let pass = 0; pass < passes; pass++)
      for (let i = 0; i < inputs.length; i++) this.kept = calls[i](inputs[i]);`,
  ).bind({ kept: null }, calls, inputs);
  let passes = 1;
  return (budget) => {
    const start = performance.now();
    let done = 0;
    do {
      loop(passes);
      done += passes;
    } while (performance.now() - start < budget);
    const elapsed = performance.now() - start;
    passes = Math.ceil(done / elapsed);
    return (elapsed * 1e6) / done / inputs.length;
  };
}

function prepare(row, shapes) {
  const { instances, loose } = rows[row];
  const values = generate(shapes, instances).map((value) => (loose ? printable(value) : value));
  const expected = loose ? JSON.parse(JSON.stringify(values)) : generate(shapes, instances);
  const made = shapes.map((shape) => rows[row].make(shape));
  const codecs = values.map((_, index) => made[index % made.length]);
  const messages = values.map((value, index) => Buffer.from(codecs[index].encode(value)));
  if (!messages.every((bytes, index) => same(expected[index], codecs[index].decode(bytes))))
    throw new Error('the round trip differs');
  const size = messages.reduce((sum, bytes) => sum + bytes.length, 0) / messages.length;
  return [
    ['encode', values],
    ['decode', messages],
  ].map(([direction, inputs]) => ({
    row,
    direction,
    size,
    time: timer(
      codecs.map((codec) => codec[direction]),
      inputs,
    ),
    samples: [],
  }));
}

/** Checks and times the rows on one workload, in interleaved rounds. A peer that fails is noted, and so is a type that another of our formats refuses. */
export function measure(workload, shapes, rowNames, quick) {
  const notes = [];
  const cells = rowNames.flatMap((row) => {
    try {
      return prepare(row, shapes);
    } catch (cause) {
      const isRefusal = cause.code === 'INVALID_SCHEMA' && !/nson|json/.test(row);
      if (rows[row].group === 'ours' && !isRefusal) throw new Error(`${row} fails on ${workload}`, { cause });
      notes.push([workload, row, cause.message.split('\n')[0].slice(0, 70)]);
      return [];
    }
  });
  // Many classes share the calls, so they take longer to become hot.
  const warmUp = shapes.length > 1 ? 300 : 35;
  for (const cell of cells) cell.time(quick ? 1 : warmUp);
  for (let round = 0; round < (quick ? 1 : 7); round++) {
    for (const cell of round % 2 ? cells.toReversed() : cells) cell.samples.push(cell.time(quick ? 1 : 7));
  }
  return {
    notes,
    cells: cells.map(({ row, direction, size, samples }) => ({ workload, row, direction, size, ns: median(samples) })),
  };
}
