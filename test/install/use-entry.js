// Runs in a user's project. Loads the entry that it is given by `import` and by `require`, and uses each copy.
import assert from 'node:assert/strict';
import { createRequire } from 'node:module';

const entry = process.argv[2];

for (const load of [(name) => import(name), createRequire(import.meta.url)]) {
  const api = await load(entry);
  const { deserialize, NsonField, serialize, u8 } = await load('nson');
  class Lamp {
    level = 3;
  }
  NsonField(u8)(Lamp.prototype, 'level');
  const lamp = new Lamp();

  const format = (name) => () => {
    const options = { format: api[name] };
    assert.notDeepEqual(serialize(lamp, options), serialize(lamp));
    assert.deepEqual(deserialize(Lamp, serialize(lamp, options), options), lamp);
  };
  const transport = (name, options) => async () => {
    const { ClientProxy, Server } = await load('@nestjs/microservices');
    assert(new api[`Nson${name}Server`](options) instanceof Server);
    assert(new api[`Nson${name}Client`](options) instanceof ClientProxy);
  };
  async function startApp(...imports) {
    const { Module } = await load('@nestjs/common');
    const { NestFactory } = await load('@nestjs/core');
    class App {}
    Module({ imports })(App);
    return NestFactory.createApplicationContext(App, { logger: ['error'] });
  }

  const uses = {
    nson: () => assert.deepEqual(deserialize(Lamp, serialize(lamp)), lamp),
    'nson/lite': () => assert.deepEqual(api.deserialize(Lamp, api.serialize(lamp)), lamp),
    'nson/bincode': format('bincode'),
    'nson/oct': format('oct'),
    'nson/mbon': format('mbon'),
    'nson/tbon': format('tbon'),
    'nson/postcard': format('postcard'),
    'nson/json': () => assert.deepEqual(api.fromJson(Lamp, api.toJson(lamp)), lamp),
    'nson/fetch': async () => {
      const fetch = async (_, { body, headers }) => new Response(body, { headers });
      assert.deepEqual(await api.createClient({ baseUrl: 'http://127.0.0.1:0', fetch }).post('', lamp, Lamp), lamp);
    },
    'nson/standard-schema': () =>
      assert.deepEqual(api.standardSchema(Lamp)['~standard'].validate({ level: 3 }), { value: lamp }),
    'nson/std': () => assert.equal(deserialize(api.ipAddr, serialize('0::1', { type: api.ipAddr })), '::1'),
    'nson/stream': async () =>
      assert.deepEqual((await api.decodeStream(Lamp, api.encodeStream(Lamp, [lamp])).next()).value, lamp),
    'nson/validate': async () => {
      api.InRange(0, 2)(Lamp.prototype, 'level');
      await assert.rejects(api.deserializeAndValidate(Lamp, serialize(lamp)), { code: 'VALIDATION_FAILED' });
    },
    'nson/nest': async () => {
      const app = await startApp(api.NsonModule.forRoot());
      assert(app.get(api.NsonModule) instanceof api.NsonModule);
      await app.close();
    },
    'nson/nest/mapped-types': () => assert.equal(deserialize(api.PickType(Lamp, ['level']), serialize(lamp)).level, 3),
    'nson/nest/ws': async () => {
      const { WsAdapter } = await load('@nestjs/platform-ws');
      assert(new api.NsonWsAdapter() instanceof WsAdapter);
    },
    'nson/nest/socket.io': async () => {
      const { IoAdapter } = await load('@nestjs/platform-socket.io');
      assert(new api.NsonIoAdapter() instanceof IoAdapter);
    },
    // These are made and never connect; test/nest and test/brokers do that.
    'nson/nest/tcp': transport('Tcp', { port: 0 }),
    'nson/nest/mqtt': transport('Mqtt', { url: 'mqtt://127.0.0.1:0' }),
    'nson/nest/nats': transport('Nats', { url: 'nats://127.0.0.1:0' }),
    'nson/nest/redis': transport('Redis', { url: 'redis://127.0.0.1:0' }),
  };
  await uses[entry]();
  console.log(Object.keys(api).sort().join());
}
