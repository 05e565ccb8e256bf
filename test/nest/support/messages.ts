import 'reflect-metadata';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { Exclude } from 'class-transformer';
import { Allow, Max } from 'class-validator';
import { binary, map, NsonField, string, u8, u64 } from 'nson';

export class Sample {
  @NsonField(u8) @Max(100) level = 1;
  @NsonField(u64) @Allow() count = 2n ** 63n + 1n;
  @NsonField(binary) @Allow() raw: Uint8Array = Uint8Array.of(0, 255, 128, 10, 13);
  @NsonField(map(string, u8)) @Allow() tags = new Map([['a', 1]]);
}

export class Account {
  @NsonField(string) name = 'ada';
  @NsonField(string, { optional: true }) @Exclude() password?: string;
}

export const sample = (fields: Partial<Sample> = {}) => Object.assign(new Sample(), fields);
export const account = () => Object.assign(new Account(), { password: 'hunter2' });

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as { port: number };
  await once(server.close(), 'close');
  return port;
}
