import { binary, map, serialize, string, struct, timestamp, typedArray, u8, u64 } from 'nson';
import { expect, test } from 'vitest';
import { FORM, JSON_TYPE, modes, NSON } from '../client.js';

const name = 'tea';
const line = { count: 1, free: true, discount: 9 };
const everything = { name, paid: true, urgent: true, unlisted: true, gift: line, lines: [line] };
const gets = (taken) => ({ status: 201, taken });
const fails = (...failed) => ({ status: 422, data: { failed } });

/** Rows of path, data and the stock outcome. Additive mode must give the very same answer for each of `types`. */
function asInNest(apps, types, rows) {
  for (const [path, data, outcome] of rows) {
    test.each(types)(`additive: ${path} ${JSON.stringify(data)} as %s`, async (type) => {
      const stock = await apps.stock.post(path, type === NSON ? JSON_TYPE : type, data);
      expect(Object.fromEntries(Object.keys(outcome).map((key) => [key, stock[key]]))).toEqual(outcome);
      expect(await apps.additive.post(path, type, data)).toEqual(stock);
    });
  }
}

/** Sends 2,000 labels that each break three rules, and gives the answer's data. */
async function refusalOfLabels(app, path, status) {
  const answer = await app.post(path, NSON, { labels: Array(2000).fill({}) });
  expect(answer.status).toBe(status);
  return answer.data;
}

function expectBounded(errors) {
  expect(errors[0]).toContain('labels.0.');
  expect(errors.length).toBeLessThanOrEqual(1000);
}

export function bodies(apps) {
  const stripped = { name, gift: { count: 1 }, lines: [{ count: 1 }] };
  const refused = [
    ['orders/place', { name: '' }, fails('name')],
    ['orders/rush', { name: '' }, fails('name')],
    [
      'orders/place',
      { name, lines: [{ count: 1 }, { count: 11 }], gift: { count: 12 } },
      fails('lines.1.count', 'gift.count'),
    ],
    ['orders/price', { cents: 0.125 }, fails('cents')],
    ['orders/coupon', { code: ' a  ' }, fails('code')],
    ['orders/page', { limit: 101 }, fails('limit')],
  ];
  const accepted = [
    ['orders/place', { name, unknown: 1 }, gets({ name })],
    ['orders/price', { cents: 2 }, gets({ cents: 200 })],
    ['orders/coupon', { code: '  ab  ', pin: '7' }, gets({ code: 'ab', pin: '7' })],
    ['orders/page', {}, gets({ limit: 20 })],
    ['orders/page', { after: null }, gets({ limit: 20, after: null })],
  ];
  asInNest(
    apps,
    [JSON_TYPE, NSON],
    [
      ...refused,
      ...accepted,
      ['orders/place', everything, gets(stripped)],
      ['orders/rush', everything, gets(stripped)],
    ],
  );

  // Data that the layout would refuse, or read in another way.
  asInNest(
    apps,
    [JSON_TYPE],
    [
      ['orders/place', {}, fails('name')],
      ['orders/place', { name: 5 }, fails('name')],
      ['orders/place', { name, gift: null }, gets({ name, gift: null })],
      ['orders/page', { limit: '5' }, gets({ limit: 5 })],
      ['orders/page', { limit: 300 }, fails('limit')],
      ['orders/page', { limit: -1 }, gets({ limit: -1 })],
      ['orders/wish', { title: 'a', isPrivate: true }, gets({ title: 'a', isPrivate: true })],
      [
        'orders/upgrade',
        { accountId: 1, display_name: 'Ada', plan: 1 },
        gets({ accountId: 1, displayName: 'Ada', plan: 1 }),
      ],
      ['orders/upgrade', { account_id: 1, displayName: 'Ada', plan: 'Team' }, { status: 422 }],
    ],
  );
  asInNest(
    apps,
    [FORM],
    [
      ['orders/page', { limit: '5', unknown: '1' }, gets({ limit: 5 })],
      ['orders/page', { limit: 'abc' }, fails('limit')],
    ],
  );

  for (const [path, data] of [...refused, ...accepted]) {
    test.each([JSON_TYPE, NSON])(`layout: ${path} ${JSON.stringify(data)} as %s`, async (type) => {
      expect(await apps.layout.post(path, type, data)).toEqual(await apps.stock.post(path, JSON_TYPE, data));
    });
  }

  test("additive: broken JSON gets Nest's own answer", async () => {
    const stock = await apps.stock.send('orders/place', JSON_TYPE, '{"name":');
    expect(stock.status).toBe(400);
    expect(await apps.additive.send('orders/place', JSON_TYPE, '{"name":')).toEqual(stock);
  });

  test.each([JSON_TYPE, NSON])('layout: %s sets no field that the app hides', async (type) => {
    expect((await apps.layout.post('orders/place', type, everything)).taken).toEqual(stripped);
  });

  test('layout: JSON that does not fit is a 400', async () => {
    const answer = await apps.layout.post('orders/page', JSON_TYPE, { limit: -1 });
    expect(answer).toMatchObject({ status: 400, data: { path: 'limit' } });
  });

  test.each([
    ['layout', JSON_TYPE],
    ['layout', NSON],
    ['additive', NSON],
  ])("%s: %s has the layout's names and enums", async (mode, type) => {
    const { taken } = await apps[mode].post('orders/upgrade', type, {
      account_id: 1,
      displayName: 'Ada',
      plan: 'Team',
    });
    expect(taken).toEqual({ accountId: 1, displayName: 'Ada', plan: 1 });
  });

  test.each(modes)('%s: bytes, maps, dates and bigints stay whole', async (mode) => {
    const type = struct({
      id: u64,
      scan: binary,
      weights: typedArray(Float32Array),
      counts: map(string, u8),
      at: timestamp('ms'),
    });
    const receipt = {
      id: 2n ** 60n,
      scan: [0, 255],
      weights: Float32Array.of(0.5),
      counts: new Map([['a', 1]]),
      at: new Date(5),
    };
    const bytes = serialize({ ...receipt, scan: Uint8Array.from(receipt.scan) }, { type });
    const { taken } = await apps[mode].send('orders/receipt', NSON, bytes);
    expect(taken.scan).toBeInstanceOf(Uint8Array);
    expect({ ...taken, scan: [...taken.scan] }).toEqual(receipt);
  });

  test.each(modes)('%s: an exceptionFactory gets at most 1,000 errors', async (mode) => {
    expectBounded((await refusalOfLabels(apps[mode], 'orders/ship', 422)).failed);
  });

  test('additive: the errors of JSON are not cut short', async () => {
    const data = { labels: Array(400).fill({}) };
    const stock = await apps.stock.post('orders/ship', JSON_TYPE, data);
    expect(stock.data.failed).toHaveLength(1200);
    expect(await apps.additive.post('orders/ship', JSON_TYPE, data)).toEqual(stock);
  });
}

export function bodiesWithOwnPipes(apps) {
  const [counted, discounted] = [{ count: 1 }, { count: 1, discount: 9 }];
  asInNest(
    apps,
    [JSON_TYPE, NSON],
    [
      ['desk/staff', everything, gets({ name, urgent: true, gift: discounted, lines: [discounted] })],
      ['desk/strict', { name }, gets({ name })],
      ['desk/strict', { name, unlisted: true }, fails('unlisted')],
      ['desk/lenient', everything, gets({ name, unlisted: true, gift: counted, lines: [counted] })],
      ['desk/worded', { name: '', gift: { count: 11 } }, { status: 400 }],
      ['desk/lines', [line], gets([counted])],
      ['desk/lines', [{ count: 11 }], { status: 400 }],
    ],
  );

  const stripped = { name, gift: counted, lines: [counted] };
  asInNest(apps, [JSON_TYPE], [['desk/untransformed', everything, gets(stripped)]]);

  test.each(modes)('%s: NSON becomes instances also under a pipe without transform', async (mode) => {
    const { taken, classes } = await apps[mode].post('desk/untransformed', NSON, everything);
    expect([taken, classes]).toEqual([stripped, ['Order', 'Line', 'Line']]);
  });

  // With no pipe, Nest checks nothing.
  asInNest(apps, [JSON_TYPE], [['desk/tally', { n: 'abc' }, gets({ n: 'abc' })]]);
  asInNest(apps, [JSON_TYPE], [['desk/ship-unchecked', { labels: [{}] }, gets({ labels: [{}] })]]);

  test.each([JSON_TYPE, FORM, NSON])('layout: text in %s does not reach a u8 field', async (type) => {
    expect(await apps.layout.post('desk/tally', type, { n: 'abc' })).toMatchObject({ status: 400, taken: undefined });
  });

  test.each(modes)('%s: a form is typed and checked', async (mode) => {
    expect(await apps[mode].post('desk/tally', FORM, { n: '7' })).toMatchObject(gets({ n: 7 }));
    expect(await apps[mode].post('desk/tally', FORM, { n: 'abc' })).toMatchObject({ status: 400, taken: undefined });
  });

  test.each([
    ['layout', 'desk/ship'],
    ['additive', 'desk/ship'],
    ['layout', 'desk/ship-unchecked'],
  ])('%s: %s answers with at most 1,000 errors', async (mode, path) =>
    expectBounded((await refusalOfLabels(apps[mode], path, 400)).message),
  );
}
