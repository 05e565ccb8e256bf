import { expect, test } from 'vitest';
import { SECRET } from '../app/accounts.js';
import { JSON_TYPE, modes, NSON } from '../client.js';

const withoutBio = { id: 1, name: 'Ada', joined: '1970-01-01T00:00:05.000Z', plan: 1 };
const author = { ...withoutBio, bio: 'Wrote notes' };
const book = { id: 1, title: 'Notes' };
const rows = {
  author,
  authors: [author],
  'without-bio': withoutBio,
  'only-id': { id: 1 },
  book,
  'book-with-author': { ...book, __author__: author, __has_author__: true },
  sale: { id: 1, copies: '5000000000', price: '9.5' },
};

export function entities(apps) {
  test.each(Object.entries(rows))("additive: JSON of %s is Nest's own", async (route, expected) => {
    const stock = await apps.stock.get(`library/${route}`);
    expect(stock.data).toEqual(expected);
    expect(await apps.additive.get(`library/${route}`)).toEqual(stock);
  });

  test.each(modes)('%s: no entity gives its password away', async (mode) => {
    for (const route of Object.keys(rows)) {
      for (const accept of [JSON_TYPE, NSON]) {
        expect((await apps[mode].get(`library/${route}`, accept)).text, route).not.toContain(SECRET);
      }
    }
  });

  test.each(modes)('%s: a whole entity is sent as NSON', async (mode) => {
    const data = { author_id: 1, full_name: 'Ada', bio: 'Wrote notes', plan: 'Team' };
    expect(await apps[mode].get('library/author', NSON)).toMatchObject({ type: NSON, data });
  });

  test.each(['only-id', 'sale'])('the layout cannot carry %s', async (route) => {
    const path = `library/${route}`;
    expect((await apps.layout.get(path, NSON)).status).toBe(500);
    expect((await apps.additive.get(path, NSON)).status).toBe(406);
    expect(await apps.additive.get(path, `${NSON}, */*;q=0.1`)).toEqual(await apps.stock.get(path));
  });

  test('additive: a column that was not selected is not sent as null', async () => {
    const { status, data } = await apps.additive.get('library/without-bio', `${NSON}, */*;q=0.1`);
    expect(status).toBe(200);
    expect(data).not.toHaveProperty('bio');
  });
}
