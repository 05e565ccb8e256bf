import { setTimeout as sleep } from 'node:timers/promises';
import { Controller, Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { MessagePattern } from '@nestjs/microservices';
import { firstValueFrom, timeout } from 'rxjs';
import { expect, test, vi } from 'vitest';
import type { TransportUnderTest } from '../nest/support/transport-suite.js';
import type { useBroker } from './broker.js';

@Controller()
class Pings {
  @MessagePattern('ping')
  ping() {
    return 'pong';
  }
}

@Module({ controllers: [Pings] })
class App {}

export function testRestart({ Server, Client, at }: TransportUnderTest, broker: ReturnType<typeof useBroker>) {
  test('server and client carry on after the broker has restarted, and can close while it is down', async () => {
    const options = at(broker.port());
    const app = await NestFactory.createMicroservice(App, { strategy: new Server(options), logger: false });
    await app.listen();
    const client = new Client(options);
    const ping = () => firstValueFrom(client.send('ping', {}).pipe(timeout(1000)));
    expect(await ping()).toBe('pong');
    await broker.restart();
    expect(await vi.waitFor(ping, { timeout: 30_000 })).toBe('pong');
    await broker.restart(async () => {
      await sleep(200);
      await Promise.all([client.close(), app.close()]);
    });
  });
}
