// A body whose class flattens an enum reaches guards, pipes and the handler whole.
import 'reflect-metadata';
import { Body, Controller, Post, UseGuards, ValidationPipe } from '@nestjs/common';
import { Type } from 'class-transformer';
import { Max, ValidateNested } from 'class-validator';
import { deserialize, dynamic, NsonField, record, serialize, string, toPlain, u8, union } from 'nson';
import { NsonModule, NsonResponse } from 'nson/nest';
import { describe, expect, test } from 'vitest';
import { bytesOf, NSON, startApp } from './support/app.js';

class Dim {
  @NsonField(u8) @Max(100) level!: number;
}

class Order {
  @NsonField(union({ Dim }, { aliases: { Dim: ['Fade'] } }), { flatten: true })
  @ValidateNested()
  @Type(() => Dim)
  action!: Dim;
  @NsonField(record(string), { flatten: true }) notes!: Record<string, string>;
  @NsonField(u8) lamp!: number;
}

const guard = { canActivate: (context) => context.switchToHttp().getRequest().body.lamp !== 7 };

@Controller()
class Orders {
  @Post() @UseGuards(guard) @NsonResponse(Order) echo(@Body(new ValidationPipe({ transform: true })) order: Order) {
    return order;
  }
}

describe.each(['layout', 'additive'])('in %s mode', (mode) => {
  const start = () => startApp('express', { imports: [NsonModule.forRoot({ mode })], controllers: [Orders] });

  test('the variant, the record and the field after them arrive', async () => {
    const { post } = await start();
    const body = serialize({ by: 'me', Fade: { level: 40 }, lamp: 1 }, { type: dynamic });
    const response = await post('/', NSON, body, { accept: NSON });
    expect(toPlain(deserialize(dynamic, await bytesOf(response)))).toEqual({ Dim: { level: 40 }, by: 'me', lamp: 1 });
  });

  test('a guard sees the field, and the variant is validated', async () => {
    const { postNson } = await start();
    expect((await postNson('/', { Dim: { level: 40 }, lamp: 7 }, dynamic)).status).toBe(403);
    expect((await postNson('/', { Dim: { level: 101 }, lamp: 1 }, dynamic)).status).toBe(400);
  });
});
