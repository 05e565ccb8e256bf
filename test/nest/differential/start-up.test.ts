// The declarations that the random DTOs avoid, because layout mode refuses to start with them.
import { Body, Get, Post } from '@nestjs/common';
import { NsonError } from 'nson';
import { describe, expect, test } from 'vitest';
import { JSON_TYPE, NSON, nsonOf } from '../parity/client.js';
import { platforms } from '../support/app.js';
import type { Dto, Property, Rule } from './dto.js';
import { startHttp } from './http-app.js';
import { inputHandler } from './inputs.js';
import { resultHandler } from './results.js';

function userWith(field: Property['field'], ...rules: Rule[]): Dto {
  const properties: Property[] = [
    { name: 'name', type: 'string', isArray: false, field: 'required', rules: [['IsString']] },
    { name: 'isAdmin', type: 'bool', isArray: false, field, rules },
  ];
  return { name: 'User', properties, inherited: 0, excludesAll: false };
}

const ADMIN = { name: 'ada', isAdmin: true };

describe.each(platforms)('%s', (platform) => {
  describe.each(['globally', 'on the method', 'on the parameter'] as const)('with whitelist %s', (bound) => {
    const pipe = { whitelist: true, transform: true };
    function start(mode: string, dto: Dto) {
      const route = { dto, pipe, bound, bodies: [], texts: [] };
      const handlers = (taken) => [[Post('users'), inputHandler(route, Body, taken)]];
      return startHttp(platform, mode, handlers, { pipe: bound === 'globally' ? pipe : undefined });
    }

    test('layout mode refuses a field without a validator, and names both remedies', async () => {
      const error = await start('layout', userWith('optional')).catch((thrown) => thrown);
      expect(error).toBeInstanceOf(NsonError);
      for (const part of ['isAdmin', '@Allow()', '@Exclude']) expect(error.message).toContain(part);
    });

    test('additive mode starts, and the pipe strips the field', async () => {
      const ask = await start('additive', userWith('optional'));
      for (const [type, body] of Object.entries({ [JSON_TYPE]: JSON.stringify(ADMIN), [NSON]: nsonOf(ADMIN) })) {
        expect((await ask('users', { 'content-type': type }, body)).taken).toEqual({ name: 'ada' });
      }
    });
  });

  test('layout mode refuses a result type with a required field that @Exclude hides', async () => {
    const dto = userWith('required', ['Exclude']);
    const handler = resultHandler({ dto, shape: 'one', items: [ADMIN], rows: false, typed: true, interceptors: [] });
    const error = await startHttp(platform, 'layout', () => [[Get('user'), handler]]).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(NsonError);
    expect(error.message).toContain('isAdmin');
  });
});
