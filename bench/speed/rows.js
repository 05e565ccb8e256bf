import { codec, deserialize, serialize } from 'nson';
import { bincode } from 'nson/bincode';
import { fromJson, toJson } from 'nson/json';
import { mbon } from 'nson/mbon';
import { oct } from 'nson/oct';
import { postcard } from 'nson/postcard';
import { tbon } from 'nson/tbon';
import { peer } from '../peers/index.js';
import { avroType, declareTransforms, furyDescription, nsonType, protobufType, schemapackSchema } from './schemas.js';

peer('reflect-metadata');
const { instanceToPlain, plainToInstance } = peer('class-transformer');
const stringify = (value) => Buffer.from(JSON.stringify(value));
const parse = (bytes) => JSON.parse(bytes.toString());
const ours = (options) => ({ group: 'ours', instances: true, make: (shape) => codec(nsonType(shape), options) });
const calls = (options) => ({
  ...ours(),
  make(shape) {
    const Class = nsonType(shape);
    return { encode: (value) => serialize(value, options), decode: (bytes) => deserialize(Class, bytes, options) };
  },
});
const bound = (make) => ({ group: 'schema', make });
// Shared structures are faster still, but a message then no longer describes itself; they get rows of their own.
const packer = (group, create) => ({
  group,
  make() {
    const coder = create();
    return { encode: (value) => coder.encode(value), decode: (bytes) => coder.decode(bytes) };
  },
});

/** Every row: `make(shape)` gives its `encode` and `decode`, to and from bytes. A `loose` row has only JSON's values. */
export const rows = {
  nson: calls(),
  'nson-no-jit': calls({ jit: false }),
  'nson-pooled': ours({ pooled: true }),
  'bincode-calls': calls({ format: bincode }),
  bincode: ours({ pooled: true, format: bincode }),
  oct: ours({ pooled: true, format: oct }),
  mbon: ours({ pooled: true, format: mbon }),
  tbon: ours({ pooled: true, format: tbon }),
  postcard: ours({ pooled: true, format: postcard }),
  'typed-json': {
    ...ours(),
    make(shape) {
      const Class = nsonType(shape);
      return { encode: (value) => stringify(toJson(value)), decode: (bytes) => fromJson(Class, parse(bytes)) };
    },
  },
  json: { group: 'describing', loose: true, make: () => ({ encode: stringify, decode: parse }) },
  'class-transformer': {
    group: 'describing',
    instances: true,
    make(shape) {
      declareTransforms(shape);
      return {
        encode: (value) => stringify(instanceToPlain(value)),
        decode: (bytes) => plainToInstance(shape.Class, parse(bytes)),
      };
    },
  },
  msgpackr: packer('describing', () => new (peer('msgpackr').Packr)({ useRecords: false, moreTypes: true })),
  'msgpackr-records': packer('describing', () => new (peer('msgpackr').Packr)({ moreTypes: true })),
  'cbor-x': packer('describing', () => new (peer('cbor-x').Encoder)({ useRecords: false })),
  'cbor-x-records': packer('describing', () => new (peer('cbor-x').Encoder)()),
  'msgpackr-shared': packer('schema', () => new (peer('msgpackr').Packr)({ structures: [], moreTypes: true })),
  'cbor-x-shared': packer('schema', () => new (peer('cbor-x').Encoder)({ structures: [] })),
  avsc: bound((shape) => {
    const type = avroType(shape);
    return { encode: (value) => type.toBuffer(value), decode: (bytes) => type.fromBuffer(bytes) };
  }),
  protobufjs: bound((shape) => {
    const type = protobufType(shape).setup();
    return { encode: (value) => type.encode(value).finish(), decode: (bytes) => type.decode(bytes) };
  }),
  schemapack: bound((shape) => peer('schemapack').build(schemapackSchema(shape), false)),
  fury: bound((shape) => {
    const Fury = peer('@furyjs/fury').default;
    const { serialize: encode, deserialize: decode } = new Fury({
      refTracking: false,
      useSliceString: true,
    }).registerSerializer(furyDescription(shape));
    return { encode, decode };
  }),
};
