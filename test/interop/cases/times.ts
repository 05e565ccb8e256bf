import { array, duration, Id, isoDate, string, TimeStamp, timestamp, tuple } from 'nson';
import { twin } from '../twin.js';

const leapDay = (year: string) => new Date(`${year}-02-29T13:05:09Z`);
const whole = leapDay('2024');
const after = (milliseconds: number) => new Date(whole.getTime() + milliseconds);

/** Six bytes of time, two of counter and four random ones. */
export const sampleId = Id.fromHex(`${(1_718_000_000_123).toString(16).padStart(12, '0')}0102a1b2c3d4`);

export const times = {
  Id: twin(Id, sampleId),
  'Id extremes': twin(tuple(Id, Id), [Id.fromHex('00'.repeat(12)), Id.fromHex('ff'.repeat(12))]),
  'TimeStamp extremes': twin(tuple(TimeStamp, TimeStamp), [new TimeStamp(0n), new TimeStamp(2n ** 64n - 1n)]),
  'timestamp in milliseconds': twin(array(timestamp('ms')), [new Date(0), after(987)]),
  'timestamp in seconds rounds down': twin(timestamp('s'), after(987), { value: whole }),
  isoDate: twin(array(isoDate), [whole, after(7), after(120), after(500), new Date(0)]),
  'isoDate before 1970': twin(array(isoDate), [leapDay('1904'), leapDay('0004'), new Date(-1)]),
  'isoDate beyond four digits': twin(array(isoDate), [leapDay('+012000'), leapDay('-000004')]),
  'isoDate from another zone': twin(string, '2024-02-29T18:35:09+05:30', { type: isoDate, value: whole }),
  'isoDate from nanoseconds': twin(string, '2024-02-29T13:05:09.123456789Z', { type: isoDate, value: after(123) }),
  duration: twin(array(duration), [
    { secs: 0n, nanos: 0 },
    { secs: 90n, nanos: 500_000_000 },
    { secs: 2n ** 64n - 1n, nanos: 999_999_999 },
  ]),
};
