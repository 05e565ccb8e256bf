import { expect, test } from 'vitest';
import { SECRET } from '../app/accounts.js';
import { JSON_TYPE, modes, NSON } from '../client.js';

let keys = 0;

/** Fills a new key by a request that accepts `first`, and then reads it by one that accepts `second`. */
async function missAndHit(app, route, first, second = first) {
  const path = `cached/${route}?key=${keys++}`;
  const { cache: firstState, ...miss } = await app.get(path, first);
  const { cache: secondState, ...hit } = await app.get(path, second);
  expect([firstState, secondState]).toEqual(['MISS', 'HIT']);
  return { miss, hit };
}

export function cache(apps) {
  test.each(['untyped', 'typed', 'list', 'inside'])("additive: JSON of %s is Nest's own", async (route) => {
    const stock = await missAndHit(apps.stock, route, JSON_TYPE);
    expect(stock.miss.text).toContain('"name":"Ada"');
    expect(await missAndHit(apps.additive, route, JSON_TYPE)).toEqual(stock);
    const afterNson = await missAndHit(apps.additive, route, NSON, JSON_TYPE);
    expect(afterNson.hit).toEqual(stock.hit);
  });

  for (const first of [JSON_TYPE, NSON]) {
    for (const second of [JSON_TYPE, NSON]) {
      test.each(['stock', ...modes])(`%s: no hit as ${second} after ${first} has the password`, async (mode) => {
        for (const route of ['untyped', 'typed', 'list']) {
          const { miss, hit } = await missAndHit(apps[mode], route, first, `${second}, */*;q=0.1`);
          expect(hit.text, route).toContain('Ada');
          expect(miss.text + hit.text, route).not.toContain(SECRET);
        }
      });

      for (const route of ['typed', 'list', 'inside']) {
        // A cache inside the serializer keeps the password, and Nest's own JSON then sends it.
        const promised = route === 'inside' && second === JSON_TYPE ? ['layout'] : modes;
        test.each(promised)(`%s: a hit of ${route} as ${second} after ${first} equals the miss`, async (mode) => {
          const { miss } = await missAndHit(apps[mode], route, second);
          expect(miss).toMatchObject({ status: 200, type: second });
          expect((await missAndHit(apps[mode], route, first, second)).hit).toEqual(miss);
        });
      }
    }
  }
}
