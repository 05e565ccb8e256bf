import 'reflect-metadata';
import { Body, Controller, Delete, Get, Header, HttpCode, Param, Post, Query, ValidationPipe } from '@nestjs/common';
import { Max } from 'class-validator';
import { array, map, NsonField, option, string, struct, u8, u64 } from 'nson';
import { createClient } from 'nson/fetch';
import { NsonModule } from 'nson/nest';
import { describe, expect, test } from 'vitest';
import { platforms, startApp } from './support/app.js';

class Reading {
  @NsonField(u64) sensor = 2n ** 60n;
  @NsonField(u8) @Max(100) humidity = 40;
}
class Room {
  @NsonField(string, { name: 'nick_name', optional: true }) nickName?: string = 'den';
}
class Shelf {
  @NsonField(map(string, u8)) stock = new Map<string, number>();
}

@Controller('api')
class Routes {
  @Post('echo') echo(@Body() reading: Reading) {
    return reading;
  }
  @Get('none') none() {
    return [];
  }
  @Get('null') null() {
    return null;
  }
  @Post('nothing') nothing() {}
  @Delete('gone') @HttpCode(204) gone() {}
  @Delete('said') said() {
    return 'removed';
  }
  @Get('text/:name') text(@Param('name') name: string, @Query('q') q: string) {
    return { name, q };
  }
  @Get('room') @Header('Content-Type', 'application/json') room() {
    return new Room();
  }
  @Get('shelf') @Header('Content-Type', 'application/json') shelf() {
    return new Shelf();
  }
  @Get('row') row() {
    return { nickName: 'den' };
  }
}

describe.each(platforms.flatMap((platform) => ['layout', 'additive'].map((mode) => [platform, mode])))(
  'the client against %s in %s mode',
  (platform, mode) => {
    async function start() {
      const { url } = await startApp(platform, {
        imports: [NsonModule.forRoot({ mode })],
        controllers: [Routes],
        setUp: (app) => app.useGlobalPipes(new ValidationPipe({ transform: true })),
      });
      return createClient({ baseUrl: `${url}/api` });
    }

    test('exchanges values, text, empty answers and errors', async () => {
      const client = await start();
      expect(await client.post('echo', new Reading(), Reading)).toStrictEqual(new Reading());
      expect(await client.get('none', array(Reading))).toEqual([]);
      expect((await client.head('none')).get('content-type')).toBe('application/x-nson');
      expect(await client.get('null', option(Reading))).toBeNull();
      expect(await client.post('nothing', undefined, Reading)).toBeUndefined();
      expect([await client.delete('gone', Reading), await client.delete('said')]).toEqual([undefined, undefined]);

      const text = 'a/b?c=d&e#f %2e+é';
      const Echo = struct({ name: string, q: string });
      expect(await client.get(['text', text], Echo, { query: { q: text } })).toEqual({ name: text, q: text });

      await expect(client.post('echo', Object.assign(new Reading(), { humidity: 101 }))).rejects.toMatchObject({
        status: 400,
        body: { message: ['humidity must not be greater than 100'] },
      });
      await expect(client.get('unknown', Reading)).rejects.toMatchObject({ status: 404, body: { error: 'Not Found' } });
    });

    test("reads the layout's JSON, and refuses Nest's own where it would mislead", async () => {
      const client = await start();
      await expect(client.get('row', Room)).rejects.toThrow('@NsonResponse');
      expect(await client.get('shelf', Shelf)).toStrictEqual(new Shelf());
      if (mode === 'layout') expect(await client.get('room', Room)).toStrictEqual(new Room());
      else await expect(client.get('room', Room)).rejects.toThrow('@NsonResponse');
    });
  },
);
