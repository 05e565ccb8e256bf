import {
  array,
  bool,
  enumeration,
  f64,
  i64,
  isoDate,
  NsonField,
  option,
  record,
  string,
  timestamp,
  typedArray,
  u8,
  u16,
  u32,
  union,
  uuid,
  variant,
} from 'nson';
import { peer } from '../peers/index.js';
import { mapValues } from './shapes.js';

/** Turns a table by kind into a translator of shapes, which translates each shape once. */
function translator(table) {
  const done = new Map();
  return function translate(shape) {
    const entry = table[shape.kind];
    if (entry === undefined) throw new Error(`no schema here for ${shape.kind}`);
    if (!done.has(shape)) done.set(shape, typeof entry === 'function' ? entry(shape, translate) : entry);
    return done.get(shape);
  };
}

/** The shape as an nson type. */
export const nsonType = translator({
  ...mapValues({ u8, u16, u32, i64, f64, bool, string, isoDate, uuid }, (type) => () => type),
  date: () => timestamp('ms'),
  floats: () => typedArray(Float64Array),
  list: ({ item }, of) => array(of(item)),
  option: ({ item }, of) => option(of(item)),
  names: ({ all }) => enumeration(all),
  variant: ({ cases }, of) => variant(mapValues(cases, of)),
  dictionary: ({ item }, of) => record(of(item)),
  union: ({ cases, tagging }, of) => union(mapValues(cases, of), tagging),
  record({ Class, fields }, of) {
    for (const [key, field] of Object.entries(fields)) NsonField(of(field))(Class.prototype, key);
    return Class;
  },
});

const AVRO_DATE = { type: 'long', logicalType: 'date' };

/** The shape as an avsc type, which gives dates back as dates. */
export function avroType(shape) {
  const { Type, types } = peer('avsc');
  class DateType extends types.LogicalType {
    _fromValue(milliseconds) {
      return new Date(milliseconds);
    }
    _toValue(date) {
      return date instanceof Date ? date.getTime() : undefined;
    }
  }
  return Type.forSchema(avroSchema(shape), { logicalTypes: { date: DateType } });
}

/** The shape as an Avro schema. */
export const avroSchema = translator({
  i64: () =>
    peer('avsc').types.LongType.__with({
      fromBuffer: (bytes) => bytes.readBigInt64LE(),
      toBuffer(value) {
        const bytes = Buffer.allocUnsafe(8);
        bytes.writeBigInt64LE(value);
        return bytes;
      },
      fromJSON: BigInt,
      toJSON: Number,
      isValid: (value) => typeof value === 'bigint',
      compare: (a, b) => Math.sign(Number(a - b)),
    }),
  u8: 'int',
  u16: 'int',
  u32: 'int',
  f64: 'double',
  bool: 'boolean',
  string: 'string',
  uuid: 'string',
  date: AVRO_DATE,
  isoDate: AVRO_DATE,
  dictionary: ({ item }, of) => ({ type: 'map', values: of(item) }),
  list: ({ item }, of) => ({ type: 'array', items: of(item) }),
  option: ({ item }, of) => ['null', of(item)],
  names: ({ all }) => ({ type: 'enum', symbols: all }),
  record: ({ fields }, of) => ({
    type: 'record',
    fields: Object.entries(fields).map(([name, field]) => ({ name, type: of(field) })),
  }),
});

/** The shape as a schemapack schema. */
export const schemapackSchema = translator({
  u8: 'uint8',
  u16: 'uint16',
  u32: 'uint32',
  f64: 'float64',
  bool: 'bool',
  string: 'string',
  names: 'string',
  uuid: 'string',
  list: ({ item }, of) => [of(item)],
  record: ({ fields }, of) => mapValues(fields, of),
});

const fury = () => peer('@furyjs/fury').Type;
/** The shape as a Fury description. */
export const furyDescription = translator({
  ...mapValues(
    {
      u8: 'int8',
      u16: 'int16',
      u32: 'int32',
      i64: 'int64',
      f64: 'double',
      bool: 'bool',
      string: 'string',
      names: 'string',
      uuid: 'string',
      date: 'timestamp',
      isoDate: 'timestamp',
    },
    (name) => () => fury()[name](),
  ),
  list: ({ item }, of) => fury().array(of(item)),
  option: ({ item }, of) => of(item),
  record: ({ name, fields }, of) => fury().object(name, mapValues(fields, of)),
});

let protobufRoot;
/** The shape as a protobufjs type. */
export const protobufType = translator({
  u8: 'uint32',
  u16: 'uint32',
  u32: 'uint32',
  f64: 'double',
  bool: 'bool',
  string: 'string',
  names: 'string',
  option: ({ item }, of) => of(item),
  record({ name, fields }, of) {
    const { Root, Type, Field } = peer('protobufjs');
    protobufRoot ??= new Root();
    const type = new Type(name);
    for (const [index, [key, field]] of Object.entries(fields).entries()) {
      const repeated = field.kind === 'list';
      const inner = of(repeated ? field.item : field);
      type.add(new Field(key, index + 1, inner.name ?? inner, repeated ? 'repeated' : undefined));
    }
    protobufRoot.add(type);
    return type;
  },
});

/** Declares the shape's nested classes to class-transformer. */
export function declareTransforms({ Class, fields }) {
  for (const [key, field] of Object.entries(fields)) {
    const inner = field.item ?? field;
    const Target = /^(date|isoDate)$/.test(inner.kind) ? Date : inner.Class;
    if (Target) peer('class-transformer').Type(() => Target)(Class.prototype, key);
    if (inner.Class) declareTransforms(inner);
  }
}
