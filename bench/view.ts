// Times the last field behind 50 MB of records, through `view` and through a full decode.
// It measures the built package: `npm run build`, then `npx tsx bench/view.ts`.
import assert from 'node:assert/strict';
import { array, bool, codec, deserialize, f64, NsonField, serialize, string, u8, u32, view } from 'nson';

const MESSAGE_BYTES = 50_000_000;
const RUNS = 7;

class Reading {
  @NsonField(u32) sequence!: number;
  @NsonField(string) device!: string;
  @NsonField(f64) celsius!: number;
  @NsonField(u8) humidity!: number;
  @NsonField(bool) charging!: boolean;
}

class Archive {
  @NsonField(array(Reading)) readings: Reading[] = [];
  @NsonField(string) signedBy = 'gateway-7';
}

function archiveOf(size: number): Uint8Array {
  const { sizeOf } = codec(Reading);
  const archive = new Archive();
  for (let sequence = 0, total = 0; total < size; sequence++) {
    const reading = Object.assign(new Reading(), {
      sequence,
      device: `sensor-${sequence % 5000}`,
      celsius: 15 + (sequence % 200) / 10,
      humidity: sequence % 100,
      charging: sequence % 3 === 0,
    });
    archive.readings.push(reading);
    total += sizeOf(reading);
  }
  return serialize(archive);
}

/** The median of single calls, in milliseconds. A first call, which compiles the class, is not counted. */
function medianTime(readLastField: () => string): number {
  readLastField();
  const times = Array.from({ length: RUNS }, () => {
    const start = performance.now();
    const signedBy = readLastField();
    const time = performance.now() - start;
    assert.equal(signedBy, new Archive().signedBy);
    return time;
  });
  return times.sort((left, right) => left - right)[RUNS >> 1];
}

const bytes = archiveOf(MESSAGE_BYTES);
const lazy = medianTime(() => view(Archive, bytes).signedBy);
const full = medianTime(() => deserialize(Archive, bytes).signedBy);

console.log(`The last field of ${(bytes.length / 1e6).toFixed(1)} MB, median of ${RUNS} runs, Node ${process.version}`);
console.log(`deserialize  ${full.toFixed(3)} ms`);
console.log(`view         ${lazy.toFixed(3)} ms`);
console.log(`ratio        ${Math.round(full / lazy)}`);
