// Measures what needs a fresh process, and prints it as JSON: `probe.js first nson|avsc` or `probe.js scale COUNT`.
import assert from 'node:assert/strict';
import { deserialize, serialize } from 'nson';
import { peer } from '../peers/index.js';
import { avroSchema, nsonType } from './schemas.js';
import { generate } from './shapes.js';
import { batch, wide } from './workloads.js';

const [mode, subject] = process.argv.slice(2);
const avsc = subject === 'avsc' && peer('avsc');

function roundTrip(shape) {
  const [value] = generate([shape], !avsc, 1);
  const before = process.memoryUsage.rss();
  const start = performance.now();
  const type = avsc ? avsc.Type.forSchema(avroSchema(shape)) : nsonType(shape);
  const copy = avsc ? type.fromBuffer(type.toBuffer(value)) : deserialize(type, serialize(value));
  const ms = performance.now() - start;
  const megabytes = (process.resourceUsage().maxRSS * 1024 - before) / 1e6;
  assert.equal(JSON.stringify(copy), JSON.stringify(value));
  return [ms, megabytes];
}

const result =
  mode === 'first'
    ? ['first', 'later'].map((prefix) => roundTrip(wide(20, prefix))[0])
    : roundTrip(batch(Number(subject)));
console.log(JSON.stringify(result));
