import * as n from 'nson';
import { bincode, bincodeWith } from 'nson/bincode';
import { createClient } from 'nson/fetch';
import { fromExtendedJson, fromJson, toJson } from 'nson/json';
import { standardSchema } from 'nson/standard-schema';
import { DecoderStream, decodeItems, decodeStream, EncoderStream, encodeItems, encodeStream } from 'nson/stream';
import { deserializeAndValidateSync, InRange } from 'nson/validate';
import { expect, test } from 'vitest';
import { decorate } from '../support/classes.js';
import { failure } from '../support/failure.js';

const User = decorate(class {}, { id: [n.u8], token: [n.string] });
const Shown = n.struct({ id: n.u8 });
const user = Object.assign(new User(), { id: 1, token: 'secret' });
const bytes = n.serialize(user);

const TAKE_OPTIONS = {
  serialize: (options) => n.serialize(user, options),
  deserialize: (options) => n.deserialize(User, bytes, options),
  codec: (options) => n.codec(User, options),
  view: (options) => n.view(User, bytes, options),
  Slot: (options) => new n.Slot(n.u8, options),
  configure: (options) => n.configure(options),
  toValue: (options) => n.toValue(user, options),
  toJson: (options) => toJson(user, options),
  fromJson: (options) => fromJson(n.u8, 1, options),
  fromExtendedJson: (options) => fromExtendedJson('1', options),
  standardSchema: (options) => standardSchema(User, options),
  encodeStream: (options) => encodeStream(User, [], options),
  encodeItems: (options) => encodeItems(User, [], options),
  decodeStream: (options) => decodeStream(User, [], options),
  decodeItems: (options) => decodeItems(User, [], options),
  EncoderStream: (options) => new EncoderStream(User, options),
  DecoderStream: (options) => new DecoderStream(User, options),
  deserializeAndValidateSync: (options) => deserializeAndValidateSync(User, bytes, options),
  createClient: (options) => createClient(options),
  bincodeWith: (options) => bincodeWith(options),
  InRange: (options) => InRange(0, 1, options),
  NsonVariant: (options) => n.NsonVariant('On', options),
  array: (options) => n.codec(n.array(n.u8, options)),
  typedArray: (options) => n.codec(n.typedArray(Uint8Array, options)),
  option: (options) => n.codec(n.option(n.u8, options)),
  struct: (options) => n.codec(n.struct({ id: n.u8 }, options)),
  map: (options) => n.codec(n.map(n.string, n.u8, options)),
  set: (options) => n.codec(n.set(n.u8, options)),
  record: (options) => n.codec(n.record(n.u8, options)),
  variant: (options) => n.codec(n.variant({ On: null }, options)),
  enumeration: (options) => n.codec(n.enumeration(['On'], options)),
  union: (options) => n.codec(n.union({ User }, options)),
};

test.each(Object.entries(TAKE_OPTIONS))(
  '%s refuses a misspelt option, and a type in place of the options',
  (_, call) => {
    expect(failure(() => call({ maxSize: 4 })).message).toContain('"maxSize" is not an option');
    for (const type of [Shown, User]) expect(failure(() => call(type)).message).toContain('an object of options');
  },
);

test('a call of the client refuses a misspelt option before it sends anything', async () => {
  const sent = [];
  const fetch = async (_, init) => (sent.push(init.credentials) ? new Response(null, { status: 204 }) : undefined);
  const client = createClient({ baseUrl: 'http://localhost/', fetch });
  await expect(client.get('a', { maxByte: 4 })).rejects.toMatchObject({ code: 'INVALID_VALUE' });
  await client.get('a', { credentials: 'omit' });
  expect(sent).toEqual(['omit']);
});

test('an option that cannot take effect is refused', () => {
  expect(failure(() => n.serialize(user, { format: bincode, document: true })).message).toContain('no document form');
  expect(failure(() => toJson(user, { format: bincode })).message).toContain('"format" is not an option');
  for (const call of [TAKE_OPTIONS.codec, TAKE_OPTIONS.encodeStream])
    expect(failure(() => call({ type: Shown })).message).toContain('differs from the first argument');
});

test('one object of options serves writing and reading', () => {
  const options = { type: Shown, format: bincode, pooled: true, zeroCopy: true };
  expect(n.deserialize(Shown, n.serialize(user, options), options)).toEqual({ id: 1 });
  expect(n.codec(Shown, options).encode(user)).toEqual(Uint8Array.of(1));
});

test('the JSON calls keep to each limit that they are given', () => {
  const type = n.array(n.array(n.u8));
  for (const limit of [{ maxDepth: 1 }, { maxMemory: 8 }]) {
    expect(failure(() => fromJson(type, [[1]], limit)).code).toBe('LIMIT_EXCEEDED');
    expect(standardSchema(type, limit)['~standard'].validate([[1]]).issues).toHaveLength(1);
  }
  expect(failure(() => toJson([[1]], { type, maxDepth: 1 })).code).toBe('LIMIT_EXCEEDED');
  expect(failure(() => fromJson(type, [], { maxBytes: 4 })).message).toContain('not an option');
});

test('struct takes renameAll and denyUnknownFields', () => {
  const type = n.struct({ deviceId: n.u8 }, { renameAll: 'snake_case', denyUnknownFields: true });
  expect(toJson({ deviceId: 1 }, { type })).toEqual({ device_id: 1 });
  expect(failure(() => fromJson(type, { device_id: 1, more: 2 })).code).toBe('UNKNOWN_FIELD');
});
