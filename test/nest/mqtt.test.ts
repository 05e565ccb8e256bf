import { once } from 'node:events';
import { type AddressInfo, createServer, type Server } from 'node:net';
import { EventPattern, Transport } from '@nestjs/microservices';
import { Aedes } from 'aedes';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { sidesOf } from './support/beside-nest.js';
import { mqttTransport, testMqtt } from './support/mqtt-suite.js';
import { expectRuns, overlapping } from './support/overlap-suite.js';

let broker: Aedes;
let server: Server;

beforeAll(async () => {
  broker = await Aedes.createBroker({
    authorizeSubscribe: (_client, wanted, done) => done(null, wanted.topic === 'denied/+/+' ? null : wanted),
  });
  server = createServer(broker.handle).listen(0, '127.0.0.1');
  await once(server, 'listening');
});
afterAll(() => broker.close(() => server.close()));

const port = () => (server.address() as AddressInfo).port;

testMqtt(port);

test('two replicas each run each handler once where patterns overlap', () =>
  expectRuns(sidesOf(mqttTransport, Transport.MQTT)[0], port(), overlapping('+', '#', '/')));

test('listen fails if the broker refuses the union of two patterns', async () => {
  class Handlers {
    @EventPattern(['denied/+/c', 'denied/b/+']) take() {}
  }
  await expect(sidesOf(mqttTransport, Transport.MQTT)[0].serve(Handlers, port())).rejects.toMatchObject({
    name: 'NsonError',
    message: expect.stringContaining('refuses denied/+/+'),
  });
});
