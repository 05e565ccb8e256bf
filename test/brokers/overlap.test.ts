import { EventPattern, MessagePattern, Payload, Transport } from '@nestjs/microservices';
import mqtt from 'mqtt';
import { NsonNatsClient, NsonNatsServer } from 'nson/nest/nats';
import { NsonRedisClient, NsonRedisServer } from 'nson/nest/redis';
import { describe, expect, test } from 'vitest';
import { sidesOf, until } from '../nest/support/beside-nest.js';
import { mqttTransport } from '../nest/support/mqtt-suite.js';
import { expectOneAnswer, expectRuns, overlapping } from '../nest/support/overlap-suite.js';
import { useBroker } from './broker.js';

const ALL = 'a/b/c a/x/c a/b/x a/x/x z/b/c';

describe.each([4, 5])('two replicas on Mosquitto, protocol version %i', (protocolVersion) => {
  const broker = useBroker('mosquitto');
  const [side] = sidesOf(mqttTransport, Transport.MQTT);
  const server = { connection: { protocolVersion } };
  const qualifier = '$share/g/';
  const shared = (methods) =>
    methods.map(({ patterns, gets }) => ({ patterns: patterns.map((each) => qualifier + each), gets, isShared: true }));

  test('each runs each handler once', () => expectRuns(side, broker.port(), overlapping('+', '#', '/'), { server }));

  test('one group runs each handler once', () =>
    expectRuns(side, broker.port(), shared(overlapping('+', '#', '/')), { server, qualifier }));

  test('a shared pattern for all topics takes no request away', () =>
    expectRuns(side, broker.port(), shared([{ patterns: ['#'], gets: ALL }]), { server, qualifier }));

  test('patterns that do not overlap may be shared differently', () => {
    const methods = [...shared([{ patterns: ['a/+/c'], gets: 'a/b/c a/x/c' }]), { patterns: ['z/#'], gets: 'z/b/c' }];
    return expectRuns(side, broker.port(), methods, { server });
  });

  test('one handler answers a request', () => {
    const patterns = { wide: ['$share/g/u/+', '$share/g/u/#'], exact: '$share/g/u/me' };
    return expectOneAnswer(side, broker.port(), { ...patterns, topics: { wide: 'u/you', exact: 'u/me' } }, server);
  });

  test('a session that has kept one of the patterns gets no second copy', async () => {
    const connection = { protocolVersion, clientId: 'kept', clean: false, properties: { sessionExpiryInterval: 600 } };
    const earlier = await mqtt.connectAsync(mqttTransport.at(broker.port()).url, connection);
    await earlier.subscribeAsync('kept/+/c');
    await earlier.endAsync();
    const seen = [];
    class Handlers {
      @EventPattern(['kept/+/c', 'kept/b/+']) take(@Payload() data: string) {
        seen.push(data);
      }
    }
    await side.serve(Handlers, broker.port(), { connection });
    const client = side.client(broker.port());
    for (const data of ['first', 'last']) client.emit('kept/b/c', data);
    await until(() => expect(seen).toContain('last'));
    expect(seen).toEqual(['first', 'last']);
  });

  test.each([
    ['a/#', '$share/g/a/b'],
    ['$share/g/a/+/c', 'a/b/+'],
    ['$share/g/a/b', '$share/h/a/b'],
    ['+/+/b', '$share/g/b'],
  ])('listen refuses the events of %s beside the requests of %s', async (events, requests) => {
    class Handlers {
      @EventPattern(events) event() {}
      @MessagePattern(requests) request() {}
    }
    await expect(side.serve(Handlers, broker.port(), server)).rejects.toMatchObject({
      name: 'NsonError',
      message: expect.stringMatching(/could run twice.*the same \$share\/GROUP\//),
    });
  });
});

describe('two replicas on NATS', () => {
  const broker = useBroker('nats-server');
  const at = (port: number) => ({ url: `nats://127.0.0.1:${port}` });
  const [side] = sidesOf({ Server: NsonNatsServer, Client: NsonNatsClient, at }, Transport.NATS);
  const methods = [...overlapping('*', '>', '.'), { patterns: ['a.b.c', '>'], gets: ALL }];

  test('each runs each handler once', () => expectRuns(side, broker.port(), methods, { slash: '.' }));

  test('one queue runs each handler once', () => {
    const shared = methods.map((method) => ({ ...method, isShared: true }));
    return expectRuns(side, broker.port(), shared, { slash: '.', server: { queue: 'workers' } });
  });

  test('each handler keeps its own queue, also beside another of the same pattern', () => {
    const queues = ['one', 'one', undefined, 'two', 'one'];
    const mixed = methods.map((each, at) => ({ ...each, extras: { queue: queues[at] }, isShared: !!queues[at] }));
    return expectRuns(side, broker.port(), mixed, { slash: '.' });
  });

  test('one handler answers a request', () => {
    const patterns = { wide: ['u.*', 'u.>'], exact: 'u.me', topics: { wide: 'u.you', exact: 'u.me' } };
    return expectOneAnswer(side, broker.port(), patterns, { queue: 'workers' });
  });
});

describe('two replicas on Redis', () => {
  const broker = useBroker('redis-server');
  const at = (port: number) => ({ url: `redis://127.0.0.1:${port}` });
  const [side] = sidesOf({ Server: NsonRedisServer, Client: NsonRedisClient, at }, Transport.REDIS);

  test('each runs each handler once', () => {
    const methods = [...overlapping('?', '*', ':'), { patterns: ['*', 'a:*'], gets: ALL }];
    return expectRuns(side, broker.port(), methods, { slash: ':', server: { wildcards: true } });
  });

  test('cannot share a queue, so the option is refused', () => {
    expect(() => new NsonRedisServer({ ...at(1), queue: 'workers' })).toThrow(/"queue" is not an option/);
  });
});
