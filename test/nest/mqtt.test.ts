import { once } from 'node:events';
import { type AddressInfo, createServer, type Server } from 'node:net';
import { Aedes } from 'aedes';
import { afterAll, beforeAll } from 'vitest';
import { testMqtt } from './support/mqtt-suite.js';

let broker: Aedes;
let server: Server;

beforeAll(async () => {
  broker = await Aedes.createBroker();
  server = createServer(broker.handle).listen(0, '127.0.0.1');
  await once(server, 'listening');
});
afterAll(() => broker.close(() => server.close()));

testMqtt(() => (server.address() as AddressInfo).port);
