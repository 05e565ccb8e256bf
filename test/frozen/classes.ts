import * as n from 'nson';
import { decorate, make } from '../support/classes.js';
import { type FrozenCases, of } from './case.js';

type Fields = Parameters<typeof decorate>[1];

function instance(fields: Fields, values: object, options?: n.ClassOptions, Base = class {}) {
  const Class = decorate(class extends Base {}, fields);
  n.NsonClass(options)(Class);
  return of(Class, make(Class, values));
}

const hall = { room: 'hall', level: 300 };
const lamp = (level?: n.FieldOptions, options?: n.ClassOptions) =>
  instance({ room: [n.string], level: [n.u16, level] }, hall, options);
const writtenAs = (fields: Parameters<typeof n.struct>[0], value: object) => ({
  writer: of(n.struct(fields), value),
  only: /nson|json|mbon|tbon/,
});
const renamed = (renameAll: n.ClassOptions['renameAll']) =>
  instance({ deviceURL: [n.u8] }, { deviceURL: 1 }, { renameAll });

const Circle = decorate(class {}, { radius: [n.i32] });
const Room = decorate(class {}, { room: [n.string] });
const created = lamp({}, { create: (fields) => make(created.type as new () => object, fields) });
const optional: Fields[string] = [n.u16, { optional: true }];
const skipped: Fields[string] = [n.option(n.u16), { skipIf: (value) => value === null }];

export const classes: FrozenCases = {
  struct: of(n.struct({ room: n.string, level: n.u16 }), hall),
  NsonField: lamp(),
  'NsonField: inherited': instance({ level: [n.u16] }, hall, {}, Room),
  'NsonField: nested by an arrow': instance({ inner: [() => Circle] }, { inner: make(Circle, { radius: 1 }) }),
  NsonClass: instance({}, {}),
  name: instance({ level: [n.u16, { name: 'größe' }] }, { level: 300 }),
  aliases: lamp({ aliases: ['old'] }),
  'aliases: old key': {
    ...lamp({ aliases: ['old'] }),
    ...writtenAs({ room: n.string, old: n.u16 }, { room: 'hall', old: 300 }),
  },
  default: lamp({ default: 1 }),
  'default: missing key': { ...lamp({ default: 300 }), ...writtenAs({ room: n.string }, { room: 'hall' }) },
  optional: instance({ absent: optional, present: optional }, { present: 300 }),
  skipIf: instance({ absent: skipped, present: skipped }, { absent: null, present: 300 }),
  flatten: instance(
    { room: [n.string], circle: [Circle, { flatten: true }], rest: [n.record(n.string), { flatten: true }] },
    { room: 'hall', circle: make(Circle, { radius: -300 }), rest: { extra: 'x' } },
  ),
  denyUnknownFields: lamp({}, { denyUnknownFields: true }),
  transparent: instance({ level: [n.u16] }, { level: 300 }, { transparent: true }),
  create: created,
  renameAll: renamed('snake_case'),
  'renameAll: lowercase': renamed('lowercase'),
  'renameAll: UPPERCASE': renamed('UPPERCASE'),
  'renameAll: PascalCase': renamed('PascalCase'),
  'renameAll: camelCase': renamed('camelCase'),
  'renameAll: SCREAMING_SNAKE_CASE': renamed('SCREAMING_SNAKE_CASE'),
  'renameAll: kebab-case': renamed('kebab-case'),
  'renameAll: SCREAMING-KEBAB-CASE': renamed('SCREAMING-KEBAB-CASE'),
};
