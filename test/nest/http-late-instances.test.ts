import 'reflect-metadata';
import { ClassSerializerInterceptor, Controller, Get, UseInterceptors } from '@nestjs/common';
import { Exclude, Transform } from 'class-transformer';
import { array, deserialize, dynamic, NsonField, string, toPlain } from 'nson';
import { map } from 'rxjs';
import { expect, test } from 'vitest';
import { bytesOf, NSON, startApp } from './support/app.js';

class User {
  @NsonField(string) @Transform(({ value }) => `${value}!`) name = 'ada';
  @NsonField(string, { optional: true }) @Exclude() password = 'SECRET';
}

class Team {
  @NsonField(array(User)) members = [new User()];
}

class Page {
  items = [new User()];
  @Exclude() cursor = 'SECRET';
}

const after = (change) => ({ intercept: (_, next) => next.handle().pipe(map(change)) });
const join = after((team) => Object.assign(team, { members: [...team.members, new User()] }));
const append = after((users) => [...users, new User()]);

@Controller()
class Results {
  @Get('inside') @UseInterceptors(join, ClassSerializerInterceptor) inside() {
    return new Team();
  }
  @Get('between') @UseInterceptors(ClassSerializerInterceptor, join, ClassSerializerInterceptor) between() {
    return new Team();
  }
  @Get('page') page() {
    return new Page();
  }
  @Get('beside') @UseInterceptors(append, ClassSerializerInterceptor) beside() {
    return [new User()];
  }
}

const users = [{ name: 'ada!' }, { name: 'ada!' }];

test.each([
  ['/inside', { members: users }],
  ['/between', { members: users }],
  ['/beside', users],
])('%s: an instance added after the serializer is filtered, and none twice', async (path, expected) => {
  const { get } = await startApp('express', { controllers: [Results] });
  expect(await (await get(path)).json()).toEqual(expected);
  expect(toPlain(deserialize(dynamic, await bytesOf(await get(path, NSON))))).toEqual(expected);
});

test('a wrapper without a layout hides its own fields, though no serializer has seen it', async () => {
  const { get } = await startApp('express', { controllers: [Results] });
  expect(await (await get('/page')).json()).toEqual({ items: [{ name: 'ada' }] });
});
