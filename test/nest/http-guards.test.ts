// No way of writing a body gets it past the guards and the middleware that look at it.
import 'reflect-metadata';
import { Body, Controller, ForbiddenException, Post, UseGuards } from '@nestjs/common';
import { dynamic, NsonField, serialize, string, u8, union } from 'nson';
import { NsonBody, NsonModule } from 'nson/nest';
import { describe, expect, test } from 'vitest';
import { NSON, startApp } from './support/app.js';

class Grant {
  @NsonField(string, { name: 'r' }) role!: string;
}

class Read {
  @NsonField(u8) offset!: number;
}
const Command = union({ Read }, { tag: 'kind' });

@Controller()
class Grants {
  @Post('guarded')
  @UseGuards({ canActivate: (context) => context.switchToHttp().getRequest().body.role !== 'admin' })
  guarded(@Body() grant: Grant) {
    return grant.role;
  }
  @Post('commands')
  @UseGuards({ canActivate: (context) => !(context.switchToHttp().getRequest().body.offset === 7) })
  run(@NsonBody(Command) _command) {}
  @Post('watched') watched(@Body() grant: Grant) {
    return grant.role;
  }
}

const noAdmin = (request, _response, next) => next(request.body?.r === 'admin' ? new ForbiddenException() : undefined);

function withBytes(data, from, to) {
  const bytes = Buffer.from(serialize(data, { type: dynamic }));
  bytes.set(to, bytes.indexOf(from));
  return bytes;
}

describe.each(['layout', 'additive'])('in %s mode', (mode) => {
  test("a guard gets a variant's field that is named like a member of Buffer", async () => {
    const { postNson } = await startApp('express', { imports: [NsonModule.forRoot({ mode })], controllers: [Grants] });
    expect((await postNson('/commands', { kind: 'Read', offset: 6 }, dynamic)).status).toBe(201);
    expect((await postNson('/commands', { kind: 'Read', offset: 7 }, dynamic)).status).toBe(403);
  });

  test.each([
    ['text that is not UTF-8', withBytes({ r: 'admin', note: 'XX' }, 'XX', [0xff, 0xff])],
    ['a key twice', withBytes({ r: 'admin', more: { XX: 1, YY: 2 } }, 'XX', Buffer.from('YY'))],
    ['its fields as a list', serialize(['admin'], { type: dynamic })],
  ])('a body with %s is refused', async (_, bytes) => {
    class Watching {
      configure(consumer) {
        consumer.apply(noAdmin).forRoutes('watched');
      }
    }
    const imports = [NsonModule.forRoot({ mode }), { module: Watching }];
    const { post, postNson, postJson } = await startApp('express', { imports, controllers: [Grants] });
    for (const path of ['/guarded', '/watched']) {
      expect((await postNson(path, { r: 'user' }, dynamic)).status).toBe(201);
      expect((await postNson(path, { r: 'admin' }, dynamic)).status).toBe(403);
      expect([400, 403]).toContain((await post(path, NSON, bytes)).status);
      expect(await (await postJson(path, ['admin'])).text()).not.toBe('admin');
    }
  });
});
