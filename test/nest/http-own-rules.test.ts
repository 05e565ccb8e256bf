// Each result is compared with what the same app sends without the module.
import 'reflect-metadata';
import { AsyncLocalStorage } from 'node:async_hooks';
import { ClassSerializerInterceptor, Controller, Get, UseInterceptors } from '@nestjs/common';
import { Exclude, instanceToPlain, Transform, Type } from 'class-transformer';
import { convert, deserialize, dynamic, NsonField, record, string, struct, toPlain, u32 } from 'nson';
import { NsonModule } from 'nson/nest';
import { describe, expect, test } from 'vitest';
import { bytesOf, NSON, startApp } from './support/app.js';

class User {
  @NsonField(string) name = 'ann';
  @NsonField(string, { optional: true }) email = 'ann@example.org';
}
class PublicUser {
  @Exclude() email!: string;
}
class Comment {
  @NsonField(User) @Type(() => PublicUser) author = new User();
}

class Price {
  @NsonField(u32) @Transform(({ value }) => value / 100, { toPlainOnly: true }) amount = 50_000;
  toJSON() {
    return instanceToPlain(this);
  }
}

class Card {
  @Transform(({ value }) => value.slice(-4), { toPlainOnly: true }) number = '4000123412349876';
}
const card = convert(struct({ number: string }), {
  to: ({ number }) => ({ number }),
  from: (data) => Object.assign(new Card(), data),
});
class Wallet {
  @NsonField(card) card = new Card();
}

@Controller()
class Results {
  @Get('narrowed') @UseInterceptors(ClassSerializerInterceptor) narrowed() {
    return new Comment();
  }
  @Get('self-serialized') selfSerialized() {
    return new Price();
  }
  @Get('converted') @UseInterceptors(ClassSerializerInterceptor) converted() {
    return new Wallet();
  }
}

describe.each(['layout', 'additive'])('in %s mode', (mode) => {
  test.each([
    ['@Type names a class that hides a field', '/narrowed', { author: { name: 'ann' } }],
    ['toJSON has applied a @Transform already', '/self-serialized', { amount: 500 }],
    ['a @Transform masks a value that a converter reads', '/converted', { card: { number: '9876' } }],
  ])('%s', async (_, path, expected) => {
    const stock = await startApp('express', { imports: [], controllers: [Results] });
    const ours = await startApp('express', { imports: [NsonModule.forRoot({ mode })], controllers: [Results] });
    expect(await (await stock.get(path)).json()).toEqual(expected);
    expect(await (await ours.get(path)).json()).toEqual(expected);
    expect(toPlain(deserialize(dynamic, await bytesOf(await ours.get(path, NSON))))).toEqual(expected);
  });
});

test('the handler runs in the async context that a serializer gives it', async () => {
  const storage = new AsyncLocalStorage();
  class Scoped extends ClassSerializerInterceptor {
    intercept(context, next) {
      return storage.run('tenant', () => super.intercept(context, next));
    }
  }
  @Controller()
  class Tenants {
    @Get() @UseInterceptors(Scoped) current() {
      return { store: storage.getStore() };
    }
  }
  const { get } = await startApp('express', { controllers: [Tenants] });
  expect(await (await get('/')).json()).toEqual({ store: 'tenant' });
});

test('a record with many keys passes the serializer whole and in order', async () => {
  const keys = Array.from({ length: 300_000 }, (_, index) => `key${index}`);
  class Counts {
    @NsonField(record(u32)) counts = Object.fromEntries(keys.map((key) => [key, 1]));
  }
  @Controller()
  class Statistics {
    @Get() @UseInterceptors(ClassSerializerInterceptor) all() {
      return new Counts();
    }
  }
  const { get } = await startApp('express', { controllers: [Statistics] });
  expect(Object.keys((await (await get('/')).json()).counts).join()).toBe(keys.join());
});
