import { once } from 'node:events';
import { connect } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { Controller, type INestMicroservice, Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { MessagePattern, Payload, TcpContext, Transport } from '@nestjs/microservices';
import { deserialize, dynamic, m, serialize, toPlain } from 'nson';
import { NsonTcpClient, NsonTcpServer } from 'nson/nest/tcp';
import { afterAll, beforeAll, beforeEach, describe, expect, test, vi } from 'vitest';
import { sidesOf, testCommon } from './support/beside-nest.js';
import { freePort, Sample, sample } from './support/messages.js';
import { testTransport } from './support/transport-suite.js';

const at = (port: number) => ({ host: '127.0.0.1', port });

const transport = { Server: NsonTcpServer, Client: NsonTcpClient, Context: TcpContext, at };

testTransport(transport);
testCommon(sidesOf(transport, Transport.TCP), freePort);

@Controller()
class Levels {
  @MessagePattern('level')
  level(@Payload() value: Sample) {
    return value.level;
  }
}

@Module({ controllers: [Levels] })
class App {}

describe('a peer on a plain socket', () => {
  const reported = [];
  const request = (pattern = 'level') => serialize(m({ id: 7, pattern, data: sample({ level: 9 }) }));
  let app: INestMicroservice;
  let port: number;
  const open = () => connect(at(port)).setNoDelay();
  const replyOn = async (socket) => toPlain(deserialize(dynamic, (await once(socket, 'data'))[0]));

  beforeAll(async () => {
    port = await freePort();
    const strategy = new NsonTcpServer({ ...at(port), onError: (error) => reported.push(error) });
    app = await NestFactory.createMicroservice(App, { strategy, logger: false });
    await app.listen();
  });
  afterAll(() => app.close());
  beforeEach(() => {
    reported.length = 0;
  });

  test('may send a byte at a time', async () => {
    const socket = open();
    for (const byte of request()) await sleep(1, socket.write(Uint8Array.of(byte)));
    expect(await replyOn(socket)).toEqual({ id: 7, done: true, data: 9 });
  });

  test('may use the key metadata for something else', async () => {
    const socket = open();
    socket.write(serialize(m({ id: 7, pattern: 'level', metadata: [1], data: sample({ level: 9 }) })));
    expect(await replyOn(socket)).toEqual({ id: 7, done: true, data: 9 });
  });

  test('keeps its connection after a map that is no envelope, and after an unknown pattern', async () => {
    const socket = open();
    socket.write(Buffer.concat([serialize(m({})), request('unknown')]));
    expect(await replyOn(socket)).toMatchObject({
      id: 7,
      done: true,
      error: { message: 'No handler has this pattern' },
    });
    expect(reported).toMatchObject([{ code: 'MISSING_FIELD', path: 'pattern' }]);
  });

  test.each([
    ['LIMIT_EXCEEDED', [0x32, 0, 0, 0x10, 0]],
    ['MALFORMED', [0x32, 4, 0, 0, 0]],
    ['MALFORMED', [...Buffer.from('12#{}')]],
  ])('is disconnected after five bytes: %s', async (code, head) => {
    const socket = open();
    socket.write(Uint8Array.from(head));
    await once(socket.resume(), 'close');
    await vi.waitFor(() => expect(reported).toMatchObject([{ code }]));
  });
});
