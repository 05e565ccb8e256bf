import { expect, test } from 'vitest';
import { SECRET } from '../app/accounts.js';
import { JSON_TYPE, modes, NSON } from '../client.js';

const ada = { name: 'ada' };

/** Each route gives `expected` without the module, and the same data in both modes and both types. */
function sameEverywhere(apps, routes, { asNson }) {
  for (const [path, expected] of Object.entries(routes)) {
    test(`stock: ${path}`, async () => expect((await apps.stock.get(path)).data).toEqual(expected));
    test(`additive: JSON of ${path} is Nest's own`, async () => {
      expect(await apps.additive.get(path)).toEqual(await apps.stock.get(path));
    });
    test(`layout: JSON of ${path}`, async () => expect((await apps.layout.get(path)).data).toEqual(expected));
    test.each(modes)(`%s: ${path} for a client that prefers NSON`, async (mode) => {
      const { status, type, data } = await apps[mode].get(path, `${NSON}, ${JSON_TYPE};q=0.5`);
      expect({ status, data }).toEqual({ status: 200, data: expected });
      if (asNson) expect(type).toBe(NSON);
    });
  }
}

/** Results with more or less than their layouts hold. The layout may decide what is sent, but no secret is. */
function discreet(apps, routes) {
  for (const [path, expected] of Object.entries(routes)) {
    test(`additive: JSON of ${path} is Nest's own`, async () => {
      const stock = await apps.stock.get(path);
      expect(stock.data).toEqual(expected);
      expect(await apps.additive.get(path)).toEqual(stock);
    });
    test.each(modes)(`%s: ${path} keeps its secret`, async (mode) => {
      for (const accept of [JSON_TYPE, NSON]) expect((await apps[mode].get(path, accept)).text).not.toContain(SECRET);
    });
  }
}

function ownTypes(apps, folder, stockSubscription) {
  test("additive: names, enums and dates in JSON are Nest's own", async () => {
    const stock = await apps.stock.get(`${folder}/subscription`);
    expect(stock.data).toEqual({ accountId: 1, plan: 1, since: '1970-01-01T00:00:05.000Z', ...stockSubscription });
    expect(await apps.additive.get(`${folder}/subscription`)).toEqual(stock);
  });

  test("layout: names and enums in JSON are the layout's", async () => {
    const { data } = await apps.layout.get(`${folder}/subscription`);
    expect(data).toEqual({ account_id: 1, displayName: 'Ada', plan: 'Team', since: expect.anything() });
  });

  test('names, enums and dates in NSON are the same in both modes', async () => {
    const layout = await apps.layout.get(`${folder}/subscription`, NSON);
    expect(layout).toMatchObject({ type: NSON, data: { account_id: 1, displayName: 'Ada', plan: 'Team' } });
    expect(await apps.additive.get(`${folder}/subscription`, NSON)).toEqual(layout);
  });

  test('additive: a bigint fails in JSON as it does in Nest', async () => {
    const stock = await apps.stock.get(`${folder}/key`);
    expect(stock.status).toBe(500);
    expect(await apps.additive.get(`${folder}/key`)).toEqual(stock);
  });

  test.each(modes)('%s: bigints, bytes and maps are whole in NSON', async (mode) => {
    const { data } = await apps[mode].get(`${folder}/key`, NSON);
    expect({ ...data, bytes: [...data.bytes] }).toEqual({ id: 2n ** 60n, bytes: [0, 255], uses: { a: 1 } });
  });
}

export function results(apps) {
  const typed = {
    'accounts/user': ada,
    'accounts/users': [ada, ada],
    'accounts/nobody': [],
    'accounts/team': { owner: ada, members: { first: ada } },
    'accounts/in-dynamic': { data: { users: [ada] } },
    'accounts/listed': ada,
    'accounts/staff': { name: 'ada', card: '4242' },
    'accounts/from-plain': ada,
    'accounts/redacted-typed': ada,
  };
  const untyped = {
    'accounts/in-map': { first: ada },
    'accounts/in-set': { users: [ada] },
    'accounts/in-object': { page: { items: [ada], badge: { label: 'gold' } } },
    'accounts/undecorated-in-dynamic': { data: { badge: { label: 'gold' } } },
    'accounts/in-wrapper': { total: 1, items: [ada] },
    'accounts/behind-getter': { user: ada },
    'accounts/redacted': ada,
    'accounts/redacted-list': [ada],
    'accounts/redacted-deep': { patients: [ada] },
    'accounts/redacted-in-place': ada,
    'accounts/plain': { plain: [true, true] },
    'accounts/linked': { ...ada, _links: { self: '/accounts/1' } },
  };
  sameEverywhere(apps, typed, { asNson: true });
  sameEverywhere(apps, untyped, { asNson: false });
  discreet(apps, {
    'accounts/admin': { ...ada, level: 3 },
    'accounts/guest': {},
    'accounts/linked-in-place': untyped['accounts/linked'],
  });
  ownTypes(apps, 'accounts', { display_name: 'Ada' });

  test('a Map in a field with no @Type, which Nest does not filter, is filtered by the layout', async () => {
    const path = 'accounts/map-in-dynamic';
    expect(await apps.additive.get(path)).toEqual(await apps.stock.get(path));
    const answers = [
      await apps.layout.get(path),
      await apps.layout.get(path, NSON),
      await apps.additive.get(path, NSON),
    ];
    for (const { data } of answers) expect(data).toEqual({ data: { first: ada } });
  });

  test.each(modes)("%s: an undecorated subclass has its base's layout", async (mode) => {
    expect(await apps[mode].get('accounts/admin', NSON)).toMatchObject({ type: NSON, data: ada });
  });
}

export function resultsWithoutSerializer(apps) {
  const typed = {
    'sessions/one': ada,
    'sessions/list': [ada],
    'sessions/nested': { session: ada, earlier: [ada] },
    'sessions/in-dynamic': { data: { session: ada } },
    'sessions/typed': ada,
  };
  sameEverywhere(apps, typed, { asNson: true });
  sameEverywhere(apps, { 'sessions/in-object': { session: ada } }, { asNson: false });
  ownTypes(apps, 'sessions', { displayName: 'Ada' });
}
