// In additive mode, an app with Nest's own mapped types answers JSON as it does without the module.
import { Body, ClassSerializerInterceptor, Controller, Post, UseInterceptors, ValidationPipe } from '@nestjs/common';
import * as mappedTypes from '@nestjs/mapped-types';
import * as swagger from '@nestjs/swagger';
import { Exclude, Transform } from 'class-transformer';
import { IsString, Max } from 'class-validator';
import { deserialize, NsonField, string, u8 } from 'nson';
import { NsonModule, NsonResponse } from 'nson/nest';
import { describe, expect, test } from 'vitest';
import { bytesOf, NSON, platforms, startApp } from './support/app.js';

class Lamp {
  @NsonField(u8, { name: 'lvl' }) @swagger.ApiProperty() @Max(100) level: number = 50;
  @NsonField(string) @swagger.ApiProperty() @IsString() @Transform(({ value }) => value?.trim?.()) room!: string;
  @NsonField(string, { optional: true }) @Exclude({ toPlainOnly: true }) pin?: string;
}

class Place {
  @NsonField(u8) @Max(9) floor: number = 1;
}

function controllerFor(Dto) {
  @Controller()
  @UseInterceptors(ClassSerializerInterceptor)
  class Lamps {
    @Post('echo') @swagger.ApiCreatedResponse({ type: Dto }) echo(@Body() body) {
      return body;
    }
    @Post('row') @NsonResponse(Place) row(@Body() _) {
      return { floor: 2 };
    }
  }
  for (const method of ['echo', 'row']) Reflect.defineMetadata('design:paramtypes', [Dto], Lamps.prototype, method);
  Reflect.defineMetadata('design:returntype', Dto, Lamps.prototype, 'echo');
  return Lamps;
}

function dtosOf({ PartialType, PickType, OmitType, IntersectionType }) {
  class Extended extends PartialType(Lamp) {
    @NsonField(u8) @Max(9) floor: number = 3;
  }
  const mapped = [
    PartialType(Lamp),
    PickType(Lamp, ['room']),
    PartialType(OmitType(Lamp, ['level'])),
    IntersectionType(Lamp, Place),
  ];
  return [Extended, ...mapped.map((Mapped) => class Dto extends Mapped {})];
}

const bodies = [{}, { room: ' hall ', pin: '1', floor: 2, other: 1 }, { level: 101, room: 5 }, { level: null }];
const setUp = (app) => app.useGlobalPipes(new ValidationPipe({ transform: true, whitelist: true }));
const documentOf = ({ app }) => swagger.SwaggerModule.createDocument(app, new swagger.DocumentBuilder().build());
const seen = async (response) => [response.status, response.headers.get('content-type'), await response.text()];

describe.each(platforms)('%s', (platform) => {
  test.each([mappedTypes, swagger].flatMap(dtosOf).map((Dto) => [Dto]))('case %#', async (Dto) => {
    const metadata = { controllers: [controllerFor(Dto)], setUp };
    const stock = await startApp(platform, { ...metadata, imports: [] });
    const added = await startApp(platform, { ...metadata, imports: [NsonModule.forRoot({ mode: 'additive' })] });
    const send = (app, path, body, accept) => app.post(path, 'application/json', JSON.stringify(body), { accept });
    for (const body of bodies) {
      for (const accept of ['*/*', `${NSON}, application/json;q=0.5`]) {
        expect(await seen(await send(added, '/echo', body, accept))).toEqual(
          await seen(await send(stock, '/echo', body, accept)),
        );
      }
    }
    expect(added.warned.join()).toContain('nson/nest/mapped-types');
    expect((await added.postNson('/echo', new Place())).status).toBe(415);
    expect(deserialize(Place, await bytesOf(await send(added, '/row', bodies[1], NSON))).floor).toBe(2);

    const [before, after] = [stock, added].map(documentOf);
    expect(after.paths['/echo']).toEqual(before.paths['/echo']);
    expect(after.components).toMatchObject(before.components);
    expect(after.paths['/row'].post.requestBody).toEqual(before.paths['/row'].post.requestBody);
    expect(after.paths['/row'].post.responses[201].content).toHaveProperty([NSON]);
  });
});
