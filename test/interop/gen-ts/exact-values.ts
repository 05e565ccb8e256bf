// As values.ts, for the module of `--exact-time`.
import * as types from './types.js';

const times: types.Times = {
  span: { secs: 300n, nanos: 999_999_999 },
  moment: { secs: 1_700_000_000n, nanos: 123_456_789 },
};

const calendar: types.Calendar = {
  utc: '2024-02-29T12:00:00.123456789Z',
  whole: '1969-02-28T12:00:00Z',
  offset: '2024-02-29T12:00:00.123456789+05:30',
  date: '2024-02-29',
  time: '23:59:01.500',
  both: '2024-02-29T23:59:01',
};

export const values = { 'Times/exact': times, 'Calendar/exact': calendar };
