// Values as a user builds them, by the names of their cases in src/. tsc checks them against the generated module.
import * as types from './types.js';

const make = <T extends object>(Class: new () => T, fields: NoInfer<T>): T => Object.assign(new Class(), fields);

const team = (lead: types.Person | null) =>
  make(types.Team, { lead, parts: [make(types.Team, { lead: null, parts: [] })] });
const person = (lead: types.Person | null, role: types.Role) => make(types.Person, { team: team(lead), role });
const landing = (milliseconds: number) => new Date(Date.UTC(1969, 6, 20, 20, 17, 40, milliseconds));

export const values = {
  Scalars: make(types.Scalars, {
    unsigned: [255, 65_535, 2 ** 32 - 1, 2n ** 64n - 1n, 300],
    signed: [-128, -300, -(2 ** 31), -(2n ** 63n), -300],
    floats: [Math.fround(0.1), -2.5e300],
    flag: true,
    letter: 'é',
    text: 'grüß',
    nothing: null,
    marker: null,
    single: [1],
    hash: Uint8Array.of(1, 2, 255),
    grid: [
      [1, 2],
      [-3, 4],
    ],
    empty: new Uint8Array(),
  }),
  Wide: make(types.Wide, {
    plain: [2n ** 128n - 1n, -(2n ** 127n)],
    nonZero: [2n ** 128n - 1n, -(2n ** 127n)],
    twice: [null, { some: null }, { some: 1 }],
    unit: [null, { some: null }],
  }),
  Addresses: make(types.Addresses, {
    v4: '192.0.2.1',
    v6: '2001:db8::1',
    either: ['192.0.2.200', '::1'],
    sockets: ['192.0.2.1:80', '[::1]:443'],
    socketV4: '192.0.2.1:8080',
    socketV6: '[2001:db8::1]:1',
  }),
  Times: make(types.Times, { span: { secs: 300n, nanos: 999_999_999 }, moment: new Date(1_700_000_000_123) }),
  UnixTimes: make(types.UnixTimes, {
    seconds: landing(0),
    someSeconds: landing(0),
    milliseconds: landing(123),
    someMilliseconds: landing(123),
    microseconds: landing(123),
    someMicroseconds: landing(123),
    nanoseconds: landing(123),
    someNanoseconds: landing(123),
  }),
  Variants: make(types.Variants, {
    external: [
      { tag: 'Unit' },
      { tag: 'Newtype', value: 300 },
      { tag: 'Nothing', value: null },
      { tag: 'Tuple', value: [1, 'a'] },
      { tag: 'Struct', value: make(types.ExternalStruct, { x: -1 }) },
      { tag: 'NoFields', value: new types.ExternalNoFields() },
      { tag: 'Skipped' },
      { tag: 'Gap', value: [1] },
      { tag: '7', value: 7 },
    ],
    plain: ['High', 'Middle', 'Unknown'],
    void: null,
    codes: [types.CodeValue.Lost, types.CodeValue.Zero, types.CodeValue.Far, types.CodeValue.Next],
    wide: types.WideCodeValue.Big,
  }),
  Person: person(person(null, { tag: 'Guest' }), {
    tag: 'Deputy',
    value: make(types.RoleDeputy, { of: person(null, { tag: 'Heads', value: team(null) }) }),
  }),
  Flattened: make(types.Flattened, {
    name: 'a',
    place: make(types.Place, { city: 'b', zip: 1 }),
    rest: { z: 3, 9: 2, 10: 1 },
  }),
  KeyedGenerics: make(types.KeyedGenerics, {
    reply: { tag: 'Done', value: make(types.Body, { size: 1 }) },
    envelope: make(types.Envelope(types.Body), { id: 1, body: make(types.Body, { size: 2 }) }),
  }),
  Stamped: Object.assign(new types.Stamped(), { at: 1 }),
  Sparse: make(types.Sparse, { there: 1, always: null }),
  Patch: new types.Patch(),
  'Patch/null': make(types.Patch, { limit: null }),
  'OwnPatch/set': make(types.OwnPatch, { note: null, limit: 300 }),
};
