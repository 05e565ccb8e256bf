import fc from 'fast-check';
import { convert, NsonClass, NsonField, option, struct, u8 } from 'nson';
import { type Layout, layout } from './random-scalars.js';
import { noteCall } from './user-calls.js';

type Fields = Record<string, unknown>;

interface Field {
  key: string;
  inner: Layout;
  presence: 'required' | 'optional' | 'default';
  renamed: boolean;
  accessor: boolean;
}

/** Of several lengths, since keys are compared a word at a time. */
const keys = ['a', 'id', 'sum', 'unit', 'level', 'levels', 'class', 'größe', 'a "b"\n', 'temperatureInCelsius'];
const wireName = ({ key, renamed }: Field) => (renamed ? `${key}_` : key);
const isOptional = ({ presence, inner }: Field) => presence === 'optional' && !inner.nullable;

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
  NsonField(inner.type, {
    name: wireName(field),
    ...(isOptional(field) && { optional: true }),
    ...(field.presence === 'default' && { default: makeDefault }),
  })(prototype, key);
}

/** Writes the fields in `kept`, in that order, and perhaps one that no reader knows. */
function skewedType(kept: Field[], surplus: boolean) {
  const members = kept.map((field) => [
    wireName(field),
    isOptional(field) ? option(field.inner.skewed) : field.inner.skewed,
  ]);
  return convert(struct(Object.fromEntries(surplus ? [...members, ['surplus', u8]] : members)), {
    to: (value: Fields) => ({ surplus: 1, ...Object.fromEntries(kept.map((f) => [wireName(f), value[f.key]])) }),
    from: (value) => value,
  });
}

function classLayout(fields: Field[], inherited: number, created: boolean, kept: Field[], surplus: boolean): Layout {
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
  NsonClass(created ? { create } : {})(Random);

  const values = fields.map((field) => [
    field.key,
    isOptional(field) ? fc.option(field.inner.values, { nil: undefined }) : field.inner.values,
  ]);
  const members = fields.map(
    (field) => `${field.presence}${field.accessor ? ' accessor' : ''} ${wireName(field)}: ${field.inner.text}`,
  );
  return layout(
    `class${created ? ' with create' : ''} { ${members.join('; ')} }`,
    Random,
    fc.record<Fields>(Object.fromEntries(values)).map(instantiate),
    { skewed: skewedType(kept, surplus) },
  );
}

/** Classes with every option of a field, a base class, accessors and `create`. They report calls to `noteCall`. */
export function classLayouts(inner: fc.Arbitrary<Layout>): fc.Arbitrary<Layout> {
  const field = fc.record<Field>({
    key: fc.constantFrom(...keys),
    inner,
    presence: fc.constantFrom('required', 'required', 'optional', 'default'),
    renamed: fc.boolean(),
    accessor: fc.boolean(),
  });
  return fc
    .uniqueArray(field, { selector: ({ key }) => key, maxLength: 5 })
    .chain((fields) =>
      fc.tuple(fc.constant(fields), fc.nat(2), fc.boolean(), fc.shuffledSubarray(fields), fc.boolean()),
    )
    .map((parts) => classLayout(...parts));
}
