import fc from 'fast-check';
import { convert, NsonClass, NsonField, option, struct, u8 } from 'nson';
import { type Layout, layout } from './random-scalars.js';
import { noteCall } from './user-calls.js';

type Fields = Record<string, unknown>;

interface Field {
  key: string;
  inner: Layout;
  presence: 'required' | 'optional' | 'default' | 'skipped';
  /** Besides its key, it has an alias, which the skewed twin writes. */
  aliased: boolean;
  renamed: boolean;
  accessor: boolean;
}

interface Attributes {
  /** How many of the fields belong to the base class. */
  inherited: number;
  created: boolean;
  renameAll: boolean;
  denyUnknownFields: boolean;
}

/** Of several lengths, since keys are compared a word at a time. */
const keys = ['a', 'id', 'sum', 'unit', 'level', 'levels', 'class', 'größe', 'a "b"\n', 'temperatureInCelsius'];
const isOptional = ({ presence, inner }: Field) => presence === 'optional' && !inner.nullable;
const isSkipped = ({ presence, inner }: Field) => presence === 'skipped' && !inner.nullable;

function skewedName({ key, aliased, renamed }: Field, renameAll: boolean) {
  if (aliased) return `old ${key}`;
  if (renamed) return `${key}_`;
  return renameAll ? key.replace(/[A-Z]/g, '_$&').toUpperCase() : key;
}

function valuesOf(field: Field) {
  if (isOptional(field)) return fc.option(field.inner.values, { nil: undefined });
  return isSkipped(field) ? fc.option(field.inner.values, { freq: 2 }) : field.inner.values;
}

function declareField(prototype: object, field: Field) {
  const { key, inner } = field;
  if (field.accessor) {
    Object.defineProperty(prototype, key, {
      get() {
        noteCall(`get ${key}`);
        return this[`#${key}`];
      },
      set(value) {
        noteCall(`set ${key}`);
        this[`#${key}`] = value;
      },
    });
  }
  const makeDefault = () => {
    noteCall(`default ${key}`);
    return fc.sample(inner.values, { seed: 1, numRuns: 1 })[0];
  };
  const skipIf = (value: unknown) => {
    noteCall(`skipIf ${key}`);
    return value === null;
  };
  NsonField(isSkipped(field) ? option(inner.type) : inner.type, {
    ...(field.renamed && { name: `${key}_` }),
    ...(field.aliased && { aliases: [`old ${key}`] }),
    ...(isSkipped(field) && { skipIf }),
    ...(isOptional(field) && { optional: true }),
    ...(field.presence === 'default' && { default: makeDefault }),
  })(prototype, key);
}

/** Writes the fields in `kept`, in that order, and perhaps one that no reader knows. */
function skewedType(kept: Field[], surplus: boolean, renameAll: boolean) {
  const wireName = (field: Field) => skewedName(field, renameAll);
  const members = kept.map((field) => [
    wireName(field),
    isOptional(field) || isSkipped(field) ? option(field.inner.skewed) : field.inner.skewed,
  ]);
  return convert(struct(Object.fromEntries(surplus ? [...members, ['surplus', u8]] : members)), {
    to: (value: Fields) => ({ surplus: 1, ...Object.fromEntries(kept.map((f) => [wireName(f), value[f.key]])) }),
    from: (value) => value,
  });
}

function classLayout(fields: Field[], attributes: Attributes, kept: Field[], surplus: boolean): Layout {
  const { inherited, created, renameAll, denyUnknownFields } = attributes;
  class Base {}
  class Random extends Base {
    constructor() {
      super();
      noteCall('new');
    }
  }
  for (const [index, field] of fields.entries()) declareField((index < inherited ? Base : Random).prototype, field);

  const instantiate = (values: Fields) => {
    const instance = Object.create(Random.prototype);
    for (const { key, accessor } of fields) {
      if (values[key] !== undefined) instance[accessor ? `#${key}` : key] = values[key];
    }
    return instance;
  };
  const create = (values: Fields) => {
    noteCall(`create ${Object.keys(values)}`);
    return instantiate(values);
  };
  const style = renameAll ? ({ renameAll: 'SCREAMING_SNAKE_CASE' } as const) : {};
  NsonClass(style)(Base);
  NsonClass({ ...style, denyUnknownFields, ...(created && { create }) })(Random);

  const values = fields.map((field) => [field.key, valuesOf(field)]);
  const members = fields.map(({ inner, ...field }) => `${JSON.stringify(field)}: ${inner.text}`);
  return layout(
    `class ${JSON.stringify(attributes)} { ${members.join('; ')} }`,
    Random,
    fc.record<Fields>(Object.fromEntries(values)).map(instantiate),
    { skewed: skewedType(kept, surplus, renameAll) },
  );
}

/** Classes with attributes, a base class, accessors and `create`. They report calls to `noteCall`. */
export function classLayouts(inner: fc.Arbitrary<Layout>, keyed: boolean): fc.Arbitrary<Layout> {
  const sometimes = fc.constantFrom(false, false, false, true);
  const attributes = fc.record<Attributes>({
    inherited: fc.nat(2),
    created: fc.boolean(),
    renameAll: sometimes,
    denyUnknownFields: sometimes,
  });
  const field = fc.record<Field>({
    key: fc.constantFrom(...keys),
    inner,
    presence: fc.constantFrom('required', 'required', 'optional', 'default', keyed ? 'skipped' : 'required'),
    aliased: sometimes,
    renamed: fc.boolean(),
    accessor: fc.boolean(),
  });
  return fc
    .uniqueArray(field, { selector: ({ key }) => key, maxLength: 5 })
    .chain((fields) => fc.tuple(fc.constant(fields), attributes, fc.shuffledSubarray(fields), fc.boolean()))
    .map((parts) => classLayout(...parts));
}
