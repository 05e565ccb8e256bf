import { Controller, type INestMicroservice, Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { Ctx, EventPattern, MessagePattern, MqttContext, Payload } from '@nestjs/microservices';
import mqtt from 'mqtt';
import { deserialize, dynamic, m, serialize, toPlain } from 'nson';
import { NsonMqttClient, NsonMqttServer } from 'nson/nest/mqtt';
import { afterAll, beforeAll, beforeEach, describe, expect, test, vi } from 'vitest';
import { Sample, sample } from './messages.js';
import { testTransport } from './transport-suite.js';

const at = (port: number) => ({ url: `mqtt://127.0.0.1:${port}` });
const seen: unknown[][] = [];

@Controller()
class Devices {
  @EventPattern('sensors/+/sample')
  sample(@Payload() value: Sample, @Ctx() context: MqttContext) {
    seen.push([value, context.getTopic()]);
  }

  @EventPattern('logs/#')
  log(@Payload() value: object) {
    seen.push([value]);
  }

  @EventPattern('logs/boot')
  boot() {
    seen.push(['boot']);
  }

  @MessagePattern('level')
  level(@Payload() value: Sample) {
    return value.level;
  }
}

@Module({ controllers: [Devices] })
class App {}

export const mqttTransport = { Server: NsonMqttServer, Client: NsonMqttClient, Context: MqttContext, at };

export function testMqtt(brokerPort: () => number) {
  testTransport({ ...mqttTransport, brokerPort });

  describe('a device that is no Nest app', () => {
    const reported = [];
    const sources = [];
    const published: [string, unknown][] = [];
    let app: INestMicroservice;
    let device: mqtt.MqttClient;
    const publish = (topic: string, bytes: Uint8Array) => device.publishAsync(topic, Buffer.from(bytes), { qos: 1 });
    const until = (check: () => void) => vi.waitFor(check, { timeout: 20_000 });

    beforeAll(async () => {
      const strategy = new NsonMqttServer({
        ...at(brokerPort()),
        onError: (error, source) => {
          reported.push(error);
          sources.push(source);
        },
      });
      app = await NestFactory.createMicroservice(App, { strategy, logger: false });
      await app.listen();
      device = await mqtt.connectAsync(at(brokerPort()).url);
      device.on('message', (topic, bytes) => published.push([topic, toPlain(deserialize(dynamic, bytes))]));
      await device.subscribeAsync(['nson/reply/#', 'valve/#']);
    });
    afterAll(() => Promise.all([app.close(), device.endAsync()]));
    beforeEach(() => {
      seen.length = reported.length = sources.length = published.length = 0;
    });

    test('publishes either top-level form, between a bad message and an empty one', async () => {
      await publish('sensors/a/sample', serialize(sample()).subarray(0, 20));
      await publish('sensors/a/sample', serialize(sample()));
      await publish('sensors/a/sample', new Uint8Array());
      await publish('sensors/b/sample', serialize(sample(), { document: true }));
      await until(() => expect(seen).toHaveLength(2));
      expect(seen).toStrictEqual([
        [sample(), 'sensors/a/sample'],
        [sample(), 'sensors/b/sample'],
      ]);
      expect(reported.map(({ name }) => name)).toEqual(['NsonError']);
    });

    test('is named by its topic when its message is bad', async () => {
      await publish('sensors/7/sample', Uint8Array.of(1));
      await publish('sensors/8/sample', serialize(sample({ level: 101 })));
      await until(() => expect(sources).toEqual(['sensors/7/sample', 'sensors/8/sample']));
      expect(reported[1].message).toBe('level must not be greater than 100');
    });

    test('is never taken to send an envelope, and reaches each matching handler once', async () => {
      const lookalike = { id: 1, pattern: 'level', replyTo: 'me', data: { level: 1 } };
      await publish('logs/boot', serialize(m(lookalike)));
      await publish('logs/a/b', serialize(m({ last: true })));
      await until(() => expect(seen).toContainEqual([{ last: true }]));
      expect(seen).toHaveLength(3);
      expect(seen).toEqual(expect.arrayContaining([[lookalike], ['boot']]));
    });

    test('sends a request, whose reply goes under nson/reply/ and nowhere else', async () => {
      const refused = ['valve/open', '../valve', '#', '+', '', 'x'.repeat(65)];
      for (const replyTo of [...refused, 'device-1']) {
        await publish('nson/request/level', serialize(m({ id: 7, replyTo, data: sample({ level: 9 }) })));
      }
      await until(() => expect(published).toEqual([['nson/reply/device-1', { id: 7, done: true, data: 9 }]]));
      expect(reported.map(({ path }) => path)).toEqual(refused.map(() => 'replyTo'));
    });
  });
}
