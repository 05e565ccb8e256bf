import 'reflect-metadata';
import { Body, Controller, Post, ValidationPipe } from '@nestjs/common';
import { Type } from 'class-transformer';
import { ValidateBy, ValidateNested } from 'class-validator';
import { array, dynamic, NsonField, string } from 'nson';
import { NsonModule } from 'nson/nest';
import { describe, expect, test } from 'vitest';
import { startApp } from './support/app.js';

async function start(mode) {
  const calls = { all: 0, open: 0, most: 0 };
  async function validate(name) {
    calls.all++;
    calls.most = Math.max(calls.most, ++calls.open);
    await new Promise(setImmediate);
    calls.open--;
    if (name === 'boom') throw new Error('the database is down');
    return name !== 'taken';
  }
  const IsFree = () =>
    ValidateBy({ name: 'isFree', validator: { validate, defaultMessage: () => '$property is taken' } });

  class Member {
    @NsonField(string, { default: 'taken' }) @IsFree() name!: string;
  }
  class Team {
    @NsonField(array(Member)) @ValidateNested() @Type(() => Member) members!: Member[];
  }
  class League {
    @NsonField(array(Team)) @ValidateNested() @Type(() => Team) teams!: Team[];
  }
  @Controller()
  class Leagues {
    @Post() add(@Body(new ValidationPipe()) _league: League) {}
  }
  const app = await startApp('express', { imports: [NsonModule.forRoot({ mode })], controllers: [Leagues] });
  const post = (...teams) => app.postNson('/', { teams: teams.map((members) => ({ members })) }, dynamic);
  return { calls, post };
}

const free = (length, others = {}) => Array.from({ length }, (_, at) => ({ name: others[at] ?? 'free' }));

describe.each(['layout', 'additive'])('async validators in %s mode', (mode) => {
  test('are no longer asked once a body has 1,000 errors', async () => {
    const { calls, post } = await start(mode);
    const answer = await post(Array(50_000).fill({}));
    expect((await answer.json()).message).toHaveLength(1000);
    expect(calls.all).toBeLessThanOrEqual(2000);
  });

  test('see every item, 1,000 at a time, and report in order', async () => {
    const { calls, post } = await start(mode);
    const answer = await post(free(2500, { 999: 'taken', 2499: 'taken' }), free(0), free(1700, { 1000: 'taken' }));
    const places = ['0.members.999', '0.members.2499', '2.members.1000'];
    expect((await answer.json()).message).toEqual(places.map((place) => `teams.${place}.name is taken`));
    expect(calls).toEqual({ all: 4200, open: 0, most: 1000 });
    expect((await post(free(1000), free(2001))).status).toBe(201);
  });

  test('fail the request when a late one throws', async () => {
    const { post } = await start(mode);
    expect((await post(free(2500, { 2400: 'boom' }))).status).toBe(500);
  });
});
