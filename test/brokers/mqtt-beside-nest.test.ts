import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { Ctx, EventPattern, MessagePattern, MqttRecordBuilder, Payload, Transport } from '@nestjs/microservices';
import mqtt from 'mqtt';
import { lastValueFrom, timeout } from 'rxjs';
import { describe, expect, onTestFinished, test } from 'vitest';
import { expectEachOnce, isNest12, sidesOf, testCommon, until } from '../nest/support/beside-nest.js';
import { freePort } from '../nest/support/messages.js';
import { mqttTransport } from '../nest/support/mqtt-suite.js';
import { useBroker } from './broker.js';

const broker = useBroker('mosquitto');
const sides = sidesOf(mqttTransport, Transport.MQTT);
const v5 = { connection: { protocolVersion: 5 } };
const eager = { connection: { reconnectPeriod: 50 } };

async function device(filter: string) {
  const client = await mqtt.connectAsync(mqttTransport.at(broker.port()).url, v5.connection);
  onTestFinished(() => client.endAsync());
  const packets = [];
  await client.on('message', (_topic, _bytes, packet) => packets.push(packet)).subscribeAsync(filter, { qos: 2 });
  return { client, packets };
}

class Pings {
  @MessagePattern('ping')
  ping() {
    return 'pong';
  }
}

testCommon(sides, broker.port, v5);

describe.each(sides)('$name', (side) => {
  const ping = () => lastValueFrom(side.client(broker.port()).send('ping', {}).pipe(timeout(1000)));
  const isAsInNest12 = isNest12 || side.name === 'NSON';

  test('listen waits for a broker that is down', async () => {
    const app = await side.create(Pings, broker.port(), eager);
    let listening: Promise<unknown>;
    await broker.restart(async () => {
      listening = app.listen();
      expect(await Promise.race([listening, sleep(300, 'waiting')])).toBe('waiting');
    });
    await listening;
    expect(await until(ping)).toBe('pong');
  });

  test.runIf(isAsInNest12)('listen gives up after maxConnectionAttempts', async () => {
    const app = await side.create(Pings, await freePort(), { ...eager, maxConnectionAttempts: 3 });
    await expect(app.listen()).rejects.toMatchObject({ code: 'ECONNREFUSED' });
  });

  test.runIf(isAsInNest12)('the server reconnects after a refused CONNACK, and tells its listeners', async () => {
    const sockets = [];
    const relay = createServer((near) => {
      if (sockets.push(near.on('error', () => {})) === 2) near.once('data', () => near.end(Uint8Array.of(32, 2, 0, 3)));
      else near.pipe(connect(broker.port(), '127.0.0.1').on('error', () => near.destroy())).pipe(near);
    });
    await once(relay.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => void relay.close());
    const app = await side.serve(Pings, relay.address().port, eager);
    const codes = [];
    app.on('error', (error) => codes.push(error.code));
    sockets[0].destroy();
    await until(() => expect(sockets).toHaveLength(3));
    expect(await until(ping)).toBe('pong');
    expect(codes).toContain(3);
  });

  test.runIf(isAsInNest12)("a handler's qos, and a record's options in both directions", async () => {
    const seen = [];
    class Handlers {
      @EventPattern('exact', { qos: 2 })
      exact(@Payload() data: object, @Ctx() context) {
        const { qos, properties } = context.getPacket();
        seen.push([data, qos, { ...properties.userProperties }]);
      }

      @MessagePattern('recorded')
      recorded(@Payload() data: number) {
        return new MqttRecordBuilder(data + 1).setQoS(1).build();
      }
    }
    await side.serve(Handlers, broker.port(), v5);
    const client = side.client(broker.port(), { ...v5, userProperties: { a: 'client', b: 'client' } });
    const record = new MqttRecordBuilder({ n: 1 }).setQoS(2).setProperties({ userProperties: { a: 'record' } });
    client.emit('exact', record.build());
    await until(() => expect(seen).toEqual([[{ n: 1 }, 2, { a: 'record', b: 'client' }]]));
    const { packets } = await device(side.name === 'NSON' ? 'nson/reply/+' : 'recorded/reply');
    expect(await lastValueFrom(client.send('recorded', new MqttRecordBuilder(1).build()))).toBe(2);
    await until(() => expect(packets).toMatchObject([{ qos: 1 }]));
  });

  test('a retained record reaches a later server, and clearing it gives the empty string', async () => {
    const seen = [];
    class Handlers {
      @EventPattern('state')
      state(@Payload() data: unknown) {
        seen.push(data);
      }
    }
    const record = new MqttRecordBuilder({ on: true }).setQoS(1).setRetain(true).build();
    await lastValueFrom(side.client(broker.port()).emit('state', record));
    await side.serve(Handlers, broker.port());
    await (await device('none')).client.publishAsync('state', '', { retain: true, qos: 1 });
    await until(() => expect(seen).toEqual([{ on: true }, '']));
  });

  test('two replicas behind a shared subscription handle each event and each request once', async () => {
    const shares = [[], []];
    for (const share of shares) {
      class Replica {
        @EventPattern('$share/g/jobs/+')
        job(@Payload() { n }: { n: number }) {
          share.push(n);
        }

        @MessagePattern('$share/g/double')
        double(@Payload() { n }: { n: number }) {
          share.push(n);
          return 2 * n;
        }
      }
      await side.serve(Replica, broker.port());
    }
    const client = side.client(broker.port());
    await expectEachOnce(shares, (n) => lastValueFrom(client.emit('jobs/new', { n })));
    await expectEachOnce(shares, async (n) => expect(await lastValueFrom(client.send('double', { n }))).toBe(2 * n));
  });
});

test('close ends the wait for a broker', async () => {
  const errors = [];
  const app = await sides[0].create(Pings, await freePort(), { ...eager, onError: (error) => errors.push(error) });
  const listening = app.listen().catch((error) => error);
  await until(() => expect(errors.length).toBeGreaterThan(1));
  await app.close();
  expect(await listening).toMatchObject({ message: 'The server is closing' });
});

test('a wider pattern keeps the qos of one that it includes', async () => {
  const seen = [];
  class Handlers {
    @EventPattern('logs/#')
    all() {}

    @EventPattern('logs/audit', { qos: 2 })
    audit(@Ctx() context) {
      seen.push(context.getPacket().qos);
    }
  }
  await sides[0].serve(Handlers, broker.port());
  sides[0].client(broker.port(), { qos: 2 }).emit('logs/audit', 1);
  await until(() => expect(seen).toEqual([2]));
});
