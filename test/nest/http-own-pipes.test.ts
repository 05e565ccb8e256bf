// Bodies and pipes that the app may have, beyond the stock ValidationPipe on a small body.
import 'reflect-metadata';
import { Body, Controller, Post, ValidationPipe } from '@nestjs/common';
import { Transform, Type } from 'class-transformer';
import { Allow, MinLength, ValidateNested } from 'class-validator';
import { array, dynamic, NsonField, string, u8, u32 } from 'nson';
import { expect, test } from 'vitest';
import { startApp } from './support/app.js';

/** Starts an app whose one route takes a `Type`. `received` lists what its handler got. */
async function startWith(Type, ...pipes) {
  const received = [];
  @Controller()
  class Route {
    @Post() take(@Body() body: object) {
      received.push(body);
    }
  }
  Reflect.defineMetadata('design:paramtypes', [Type], Route.prototype, 'take');
  const app = await startApp('express', { controllers: [Route], setUp: (app) => app.useGlobalPipes(...pipes) });
  return { ...app, received };
}

class Tree {
  @NsonField(string, { optional: true }) @MinLength(2) name = 'ok';
  @NsonField(
    array(() => Tree),
    { optional: true },
  )
  @Allow()
  parts?: Tree[];
}

test('many objects at the bottom of a deep body are validated, and the error has the whole path', async () => {
  const { postNson } = await startWith(Tree, new ValidationPipe({ transform: true }));
  let body = { parts: [...Array(100_000).fill({}), { name: 'x' }] };
  for (let level = 0; level < 198; level++) body = { parts: [body] };
  const { message } = await (await postNson('/', body, dynamic)).json();
  expect(message).toEqual([`${'parts.0.'.repeat(198)}parts.100000.name must be longer than or equal to 2 characters`]);
});

test.each([
  [400, 201],
  [401, 400],
  [10_000, 400],
])('JSON that is nested %i levels deep under an unknown key gets a %i', async (levels, status) => {
  const { post } = await startWith(Tree, new ValidationPipe({ whitelist: true }));
  const body = `${'{"a":'.repeat(levels)}1${'}'.repeat(levels)}`;
  expect((await post('/', 'application/json', body)).status).toBe(status);
});

test('a subclass that the discriminator of @Type chooses keeps its own fields', async () => {
  class Pet {
    @NsonField(string) @Allow() kind!: string;
  }
  class Cat extends Pet {
    @NsonField(u8) @Allow() lives!: number;
  }
  const discriminator = { property: 'kind', subTypes: [{ name: 'cat', value: Cat }] };
  class Owner {
    @NsonField(Pet) @ValidateNested() @Type(() => Pet, { discriminator, keepDiscriminatorProperty: true }) pet!: Pet;
  }
  const { postJson, received } = await startWith(Owner, new ValidationPipe({ transform: true }));
  await postJson('/', { pet: { kind: 'cat', lives: 3, unknown: 1 } });
  expect(received[0].pet).toStrictEqual(Object.assign(new Cat(), { kind: 'cat', lives: 3 }));
});

class Price {
  @NsonField(u32) @Allow() @Transform(({ value }) => value * 100, { toClassOnly: true }) cents!: number;
}
class Order {
  @NsonField(Price) @ValidateNested() @Type(() => Price) price!: Price;
}
const copying = { transform: (value) => JSON.parse(JSON.stringify(value)) };

test.each([
  ['before a pipe without transform', [copying, new ValidationPipe({ whitelist: true })]],
  ['after a pipe without transform', [new ValidationPipe({ whitelist: true }), copying]],
  ['on both sides of a pipe with transform', [copying, new ValidationPipe({ transform: true }), copying]],
])('@Transform runs once with a pipe that copies the body %s', async (_, pipes) => {
  const { postJson, received } = await startWith(Order, ...pipes);
  await postJson('/', { price: { cents: 5 } });
  expect(received).toEqual([{ price: { cents: 500 } }]);
});

test('the handler gets the object of another class that a pipe makes, if the body fits', async () => {
  class Command {
    constructor(readonly amount: number) {}
  }
  const toCommand = { transform: ({ cents }) => new Command(cents) };
  const { postJson, received } = await startWith(Price, new ValidationPipe({ transform: true }), toCommand);
  await postJson('/', { cents: 5 });
  expect((await postJson('/', { cents: -5 })).status).toBe(400);
  expect(received).toStrictEqual([new Command(500)]);
});

test('NSON that is too deep for class-transformer is a 400', async () => {
  const { postNson } = await startWith(Tree, new ValidationPipe({ transform: true }));
  let body = {};
  for (let level = 0; level < 500; level++) body = { parts: [body] };
  expect(await (await postNson('/', body, dynamic)).json()).toMatchObject({ statusCode: 400, code: 'LIMIT_EXCEEDED' });
});
