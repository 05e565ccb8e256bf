import * as nson from 'nson';
import * as bincode from 'nson/bincode';
import * as mbon from 'nson/mbon';
import * as oct from 'nson/oct';
import * as std from 'nson/std';
import * as tbon from 'nson/tbon';
import { describe, expect, test } from 'vitest';
import { readEnvelope, writeEnvelope } from '../../src/nest/messages/envelope.js';
import type { FrozenCases } from '../frozen/case.js';
import { classes } from '../frozen/classes.js';
import { frozen } from '../frozen/entries.js';
import { enums } from '../frozen/enums.js';
import { forms } from '../frozen/forms.js';
import { stdTypes } from '../frozen/std-types.js';
import { twins } from '../frozen/twins.js';
import { collections, dynamics, scalars } from '../frozen/types.js';
import { hex, unhex } from '../support/bytes.js';
import { inProjectEngine } from '../support/engines.js';
import { failure } from '../support/failure.js';

const { deserialize, dynamic, m, serialize, u8, u32 } = nson;
const cases: FrozenCases = { ...scalars, ...stdTypes, ...collections, ...twins, ...dynamics, ...enums, ...classes };

const id = u32(7);
const data = m({ level: u8(80) });
const envelopes = {
  'envelope: WebSocket frame': { event: 'dim', data },
  'envelope: TCP event': { pattern: 'dim', data },
  'envelope: TCP request': { id, pattern: 'dim', data },
  'envelope: broker request': { id, replyTo: 'client-1', data },
  'envelope: reply': { id, done: false, data },
  'envelope: reply of null': { id, done: true, data: null },
  'envelope: end of replies': { id, done: true },
  'envelope: failure': { id, done: true, error: m({ status: 'error', message: 'Internal server error' }) },
};

/** Every other export needs a case of its name. */
const NO_TYPES = [
  ...['serialize', 'deserialize', 'codec', 'view', 'Slot', 'configure', 'NsonError'],
  ...['a', 'm', 'toPlain', 'toValue', 'fromValue'],
  ...['bincode', 'bincodeLegacy', 'bincodeWith', 'mbon', 'oct', 'tbon'],
];

test('every exported type has a case for all formats', () => {
  const exported = Object.keys({ ...nson, ...bincode, ...mbon, ...oct, ...std, ...tbon });
  expect(exported.filter((name) => !NO_TYPES.includes(name) && (!cases[name] || cases[name].only))).toEqual([]);
});

test('every frozen entry has its case, and every case its entry', () => {
  expect(Object.keys(frozen).sort()).toEqual(Object.keys({ ...cases, ...envelopes }).sort());
});

function testCase(name: string, { type, value, writer = { type, value }, only = /./ }: FrozenCases[string]) {
  const entries = frozen[name] ?? {};

  test('is still read', () => {
    for (const [format, entry] of Object.entries(entries)) {
      const read = forms[format].read(type, entry);
      expect(read, format).toStrictEqual(value);
      // Deep equality overlooks private fields and the order of a Map or Set; the bytes do not.
      expect(forms[format].write({ type, value: read }), format).toBe(forms[format].write({ type, value }));
    }
  });

  test('is still written', () => {
    const written = Object.keys(entries).map((format) => [format, forms[format].write(writer)]);
    expect(Object.fromEntries(written)).toEqual(entries);
  });

  test('is frozen in every format that carries it', () => {
    for (const format of Object.keys(forms).filter((format) => only.test(format) && !(format in entries))) {
      expect(failure(() => forms[format].write(writer)).code, format).toBe('INVALID_SCHEMA');
    }
  });
}

inProjectEngine(() => describe.each(Object.entries(cases))('%s', testCase));

describe.each(Object.entries(envelopes))('%s', (name, entries) => {
  test.each(['nson', 'nson document'])('is still read from %s', (form) => {
    const parts = Object.entries(readEnvelope(unhex(frozen[name][form])));
    const read = Object.fromEntries(parts.map(([key, bytes]) => [key, deserialize(dynamic, bytes)]));
    expect(String(m(read))).toBe(String(m(entries)));
  });

  test('is still written', () => {
    const { data, ...head } = { data: undefined, ...entries };
    const payload = data === undefined ? undefined : serialize(data, { type: dynamic });
    expect(hex(writeEnvelope(head, payload))).toBe(frozen[name].nson);
  });
});
