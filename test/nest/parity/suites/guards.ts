import { expect, test } from 'vitest';
import { digest } from '../app/grants.js';
import { JSON_TYPE, modes, NSON, nsonOf } from '../client.js';

const FORBIDDEN = { status: 403, taken: undefined };
const gets = (taken) => ({ status: 201, taken });
const outcomeOf = ({ status, taken }) => ({ status, taken });

/** The same data under the layout's keys. */
const byLayout = ({ tenantId, ...rest }) => (tenantId === undefined ? rest : { ...rest, tenant_id: tenantId });

const cases = [
  ['role', { role: 'admin' }, FORBIDDEN],
  ['role', { role: 'reader' }, gets({ role: 'reader' })],
  ['nested', { scope: { area: 'all' } }, FORBIDDEN],
  ['nested', { scope: { area: 'own' } }, gets({ scope: { area: 'own' } })],
  ['present', { role: 'admin' }, FORBIDDEN],
  ['present', {}, gets({})],
  ['renamed', { tenantId: 'other' }, FORBIDDEN],
  ['renamed', { tenantId: 'own' }, gets({ tenantId: 'own' })],
  ['cut', { length: 'long', fill: 'gold' }, FORBIDDEN],
  ['cut', { length: 'long', fill: 'tin' }, gets({ length: 'long', fill: 'tin' })],
  ['strip', { role: 'admin', tenantId: 'own' }, gets({ tenantId: 'own' })],
  ['strip-nested', { scope: { area: 'all' } }, gets({ scope: { area: 'own' } })],
  ['add', {}, gets({ role: 'reader' })],
  ['add', { role: 'admin' }, gets({ role: 'reader' })],
  ['add-renamed', { tenantId: 'other' }, gets({ tenantId: 'own' }), { 'x-tenant': 'own' }],
  ['add-renamed', {}, { status: 422, taken: undefined }, { 'x-tenant': 'much too long' }],
  ['replace', { role: 'admin', tenantId: 'own' }, gets({ role: 'reader', tenantId: 'own' })],
];

const middlewareCases = [
  ['screened', { role: 'admin' }, FORBIDDEN],
  ['screened', { role: 'reader', scope: { area: 'all' } }, gets({ role: 'reader' })],
];

const ways = modes.flatMap((mode) => [JSON_TYPE, NSON].map((type) => [mode, type]));

export function guards(apps, platform) {
  for (const [route, data, outcome, headers] of platform === 'express' ? [...cases, ...middlewareCases] : cases) {
    test.each(ways)(`%s, %s: ${route} ${JSON.stringify(data)}`, async (mode, type) => {
      const path = `grants/${route}`;
      const stock = await apps.stock.post(path, JSON_TYPE, data, headers);
      expect(outcomeOf(stock)).toEqual(outcome);
      const sent = mode === 'additive' && type === JSON_TYPE ? data : byLayout(data);
      expect(await apps[mode].post(path, type, sent, headers)).toEqual(stock);
    });
  }

  const grant = { role: 'reader' };
  const bytesIn = { [JSON_TYPE]: '{ "role": "reader" }', [NSON]: nsonOf(grant) };

  async function expectDigestChecked(app, path, type) {
    const signedWith = (bytes) => app.send(path, type, bytesIn[type], { 'x-digest': digest(bytes) });
    expect(outcomeOf(await signedWith(bytesIn[type]))).toEqual(gets(grant));
    expect(outcomeOf(await signedWith('other bytes'))).toEqual(FORBIDDEN);
  }

  test.each([['stock', JSON_TYPE], ...ways])('%s: rawBody holds the bytes of %s', async (mode, type) => {
    expect((await apps[mode].send('grants/raw', type, bytesIn[type])).data).toEqual({ digest: digest(bytesIn[type]) });
    await expectDigestChecked(apps[mode], 'grants/signed', type);
  });

  test.each(modes)('%s: bad bytes on a guarded route are a 400', async (mode) => {
    const answer = await apps[mode].send('grants/role', NSON, nsonOf(grant).subarray(0, -2));
    expect(answer).toMatchObject({ status: 400, taken: undefined, data: { code: expect.any(String) } });
  });
}
