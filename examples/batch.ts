// An hour of readings in one message. NSON repeats the keys of every row, so columns are smaller.
import { array, deserialize, fixed, i16, NsonField, serialize, timestamp, u8, u16 } from 'nson';

const celsius = fixed(i16, 100);

class Reading {
  @NsonField(timestamp('s')) at!: Date;
  @NsonField(celsius) celsius!: number;
  @NsonField(u8) humidity!: number;
}

class Batch {
  @NsonField(timestamp('s')) start!: Date;
  @NsonField(u16) stepSeconds!: number;
  @NsonField(array(celsius)) celsius!: number[];
  @NsonField(array(u8)) humidity!: number[];
}

const start = new Date('2026-01-01T12:00:00Z');
const readings: Reading[] = Array.from({ length: 60 }, (_, minute) => ({
  at: new Date(start.getTime() + minute * 60_000),
  celsius: 20 + minute / 20,
  humidity: 55 + (minute % 5),
}));

const batch = new Batch();
batch.start = start;
batch.stepSeconds = 60;
batch.celsius = readings.map((reading) => reading.celsius);
batch.humidity = readings.map((reading) => reading.humidity);

const rows = serialize(readings, { type: array(Reading) });
const columns = serialize(batch);
console.log(`rows: ${rows.length} bytes, columns: ${columns.length} bytes`);
// → rows: 2406 bytes, columns: 365 bytes

console.log(deserialize(array(Reading), rows)[59].celsius, deserialize(Batch, columns).celsius[59]);
// → 22.95 22.95
