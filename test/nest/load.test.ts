import 'reflect-metadata';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import {
  Body,
  ClassSerializerInterceptor,
  Controller,
  Post,
  UseInterceptors,
  UsePipes,
  ValidationPipe,
} from '@nestjs/common';
import { serialize } from 'nson';
import { NsonModule } from 'nson/nest';
import { expect, test } from 'vitest';
import { NSON, platforms, startApp } from './support/app.js';
import { Upload, upload } from './support/upload.js';

setFlagsFromString('--expose-gc');
const collect = runInNewContext('gc');

async function memoryInUse() {
  for (let pass = 0; pass < 3; pass++) {
    collect();
    await new Promise((resolve) => setTimeout(resolve, 30));
  }
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

@Controller()
@UsePipes(new ValidationPipe({ whitelist: true, transform: true }))
@UseInterceptors(ClassSerializerInterceptor)
class Echo {
  @Post() echo(@Body() body: Upload) {
    return body;
  }
}

test.each(platforms)('%s: a mix of good, cut and oversized bodies gives no 500 and level memory', async (platform) => {
  const bodyLimit = 64 * 1024;
  const { post, logged } = await startApp(platform, {
    controllers: [Echo],
    imports: [NsonModule.forRoot({ bodyLimit })],
  });
  const good = serialize(upload({ bytes: new Uint8Array(60_000) }));
  const oversized = new Uint8Array(bodyLimit + 1);

  async function client(rounds, seed) {
    for (let round = 0; round < rounds; round++) {
      const cut = good.subarray(0, (seed * 7919 + round * 104_729) % good.length);
      for (const [body, status] of [
        [good, 201],
        [cut, 400],
        [oversized, 413],
      ]) {
        const response = await post('/', NSON, body, { accept: NSON });
        const answer = Buffer.from(await response.arrayBuffer());
        expect(response.status).toBe(status);
        if (status === 201) expect(answer.equals(good)).toBe(true);
      }
    }
  }
  const load = (rounds) => Promise.all(Array.from({ length: 8 }, (_, seed) => client(rounds, seed)));

  await load(15);
  const before = await memoryInUse();
  await load(50);
  // Keeping the bodies of any one kind would take 12 MB or more.
  expect((await memoryInUse()) - before).toBeLessThan(8_000_000);
  expect(logged.filter((line) => !/too large/.test(line))).toEqual([]);
});
