// A temperature and humidity sensor: an Id, a timestamp and fixed-point numbers.
import { deserialize, fixed, Id, i16, NsonError, NsonField, serialize, timestamp, u8, u16 } from 'nson';

class Reading {
  @NsonField(Id) device!: Id;
  @NsonField(timestamp('s')) at!: Date;
  /** Hundredths of a degree in two bytes: 23.45 travels as 2345. */
  @NsonField(fixed(i16, 100), { name: 'temp' }) celsius!: number;
  @NsonField(fixed(u16, 100), { name: 'hum' }) humidity!: number;
  /** Left out by sensors on mains power. */
  @NsonField(u8, { optional: true }) battery?: number;
}

const reading = new Reading();
reading.device = Id.fromHex('019b76daa8000001c0ffee42');
reading.at = new Date('2026-01-01T12:00:00Z');
reading.celsius = 23.45;
reading.humidity = 61.2;

const bytes = serialize(reading);
console.log(`${bytes.length} bytes: ${Buffer.from(bytes).toString('hex')}`);
// → 53 bytes: 32340000000764657669636542019b76daa8000001c0ffee4203617441c0615669000000000574656d701929090468756d1ae81700

const copy = deserialize(Reading, bytes);
console.log(`${copy.device.toHex()} at ${copy.at.toISOString()}: ${copy.celsius} °C, ${copy.humidity} %`);
// → 019b76daa8000001c0ffee42 at 2026-01-01T12:00:00.000Z: 23.45 °C, 61.2 %

// A value that does not fit is an error, never a wrapped number.
try {
  reading.celsius = 400;
  serialize(reading);
} catch (error) {
  if (!(error instanceof NsonError)) throw error;
  console.log(`${error.code}: ${error.message}`);
  // → INVALID_VALUE: celsius: expected fixed(i16, 100) (-327.68 to 327.67), found 400; use a wider type or a smaller scale
}
