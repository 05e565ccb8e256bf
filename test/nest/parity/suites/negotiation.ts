import { expect, test } from 'vitest';
import { JSON_TYPE, modes, NSON } from '../client.js';

const choices = [
  [NSON, NSON],
  ['*/*', JSON_TYPE],
  [`${NSON}, ${JSON_TYPE}`, JSON_TYPE],
  [`${NSON}, */*;q=0.1`, NSON],
  [`${NSON};q=0, */*;q=0.1`, JSON_TYPE],
  [`${NSON};q=0.5, ${JSON_TYPE}, ${JSON_TYPE};v=2;q=0.1`, JSON_TYPE],
  [`${NSON};q=0.5, ${JSON_TYPE};v=2;q=0.1, ${JSON_TYPE}`, JSON_TYPE],
  [`text/plain;note="a,${NSON},b", ${JSON_TYPE};q=0.5`, JSON_TYPE],
  [`text/plain;note="a\\",${NSON},b", ${JSON_TYPE};q=0.5`, JSON_TYPE],
  [`text/plain;note="a,${JSON_TYPE},b", ${NSON};q=0.5`, NSON],
];

export function negotiation(apps) {
  test.each(choices)('Accept: %s gets %s', async (accept, type) => {
    for (const mode of modes) {
      expect(await apps[mode].get('accounts/user', accept), mode).toMatchObject({ type, data: { name: 'ada' } });
    }
  });

  test.each([JSON_TYPE, NSON])('layout: a result that does not fit is a 500 for %s', async (accept) => {
    expect((await apps.layout.get('accounts/misfit', accept)).status).toBe(500);
  });

  test.each([JSON_TYPE, `${NSON}, ${JSON_TYPE};q=0.1`, `${NSON}, application/*;q=0.1`, `${NSON}, */*;q=0.1`])(
    'additive: a result that does not fit is JSON for %s',
    async (accept) => {
      const stock = await apps.stock.get('accounts/misfit', accept);
      expect(stock.data).toEqual({ points: 300 });
      expect(await apps.additive.get('accounts/misfit', accept)).toEqual(stock);
    },
  );

  test.each([NSON, `${NSON}, text/html`, `${NSON}, ${JSON_TYPE};q=0, */*;q=0.1`])(
    'additive: a result that does not fit is a 406 for %s',
    async (accept) => expect((await apps.additive.get('accounts/misfit', accept)).status).toBe(406),
  );

  test('additive: the reason is logged once for each route', async () => {
    const { get, logged } = apps.additive;
    for (const path of ['accounts/misfit-logged', 'accounts/misfit-logged-too']) {
      logged.length = 0;
      await get(path, JSON_TYPE);
      expect(logged).toEqual([]);
      for (const accept of [NSON, `${NSON}, */*;q=0.1`, NSON]) await get(path, accept);
      expect(logged.map(({ text }) => text)).toEqual([expect.stringMatching(/points.*300/s)]);
    }
  });
}
