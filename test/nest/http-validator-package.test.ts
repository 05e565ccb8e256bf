import 'reflect-metadata';
import { Body, Controller, Post, ValidationPipe } from '@nestjs/common';
import * as classValidator from 'class-validator';
import { array } from 'nson';
import { NsonBody } from 'nson/nest';
import { expect, test, vi } from 'vitest';
import { startApp } from './support/app.js';
import { Sample, sample } from './support/messages.js';

@Controller()
class Samples {
  @Post('one') one(@Body() _sample: Sample) {}
  @Post('many') many(@NsonBody(array(Sample)) _samples: Sample[]) {}
}

const start = (makePipe) =>
  startApp('express', { controllers: [Samples], setUp: (app) => app.useGlobalPipes(makePipe()) });
const messagesOf = async (response) => (await (await response).json()).message;
const odd = {
  validate: async ({ level }) => (level % 2 ? [{ property: 'level', constraints: { even: 'level is odd' } }] : []),
};

// This test is the first, so that its pipe is older than any NsonModule.
test("a pipe's validatorPackage judges instances, in an array too", async () => {
  const pipe = new ValidationPipe({ validatorPackage: odd });
  const { postNson } = await start(() => pipe);
  expect(await messagesOf(postNson('/one', sample()))).toEqual(['level is odd']);
  expect((await postNson('/one', sample({ level: 102 }))).status).toBe(201);
  expect(await messagesOf(postNson('/many', [sample({ level: 2 }), sample()], array(Sample)))).toEqual([
    '1.level is odd',
  ]);
});

test('a package that wraps class-validator is called for each request', async () => {
  const validate = vi.fn(classValidator.validate);
  const { postNson } = await start(() => new ValidationPipe({ validatorPackage: { validate } }));
  expect((await postNson('/one', sample())).status).toBe(201);
  expect((await postNson('/one', sample({ level: 101 }))).status).toBe(400);
  expect(validate.mock.calls.map(([value]) => value.level)).toEqual([1, 101]);
});

test('the errors of the first request and of later ones are alike', async () => {
  const exceptionFactory = vi.fn((_errors) => new Error('refused'));
  const { postNson } = await start(() => new ValidationPipe({ exceptionFactory }));
  for (const level of [101, 1, 101]) await postNson('/one', sample({ level }));
  const [first, later] = exceptionFactory.mock.calls;
  expect(first[0]).toMatchObject([{ property: 'level' }]);
  expect(later).toStrictEqual(first);
});
