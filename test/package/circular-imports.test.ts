import { describe, expect, test } from 'vitest';
import { decoratorModes, UserProject } from '../support/user-project.js';

const imports = ["import { Author } from './author.js';", "import { Book } from './book.js';"];
const roundTrip = `
  import { deserialize, serialize } from 'nson';
  const author = { name: 'Ada', books: [{ title: 'Notes', editor: { name: 'Charles', books: [] } }] };
  const [book] = deserialize(Author, serialize(author, { type: Author })).books;
  console.log(book instanceof Book, book.editor instanceof Author, book.editor?.name);
`;

describe.each(['module', 'commonjs'])('classes that import each other, as %s', (type) => {
  const project = UserProject.withBuiltPackage();
  project.write('package.json', JSON.stringify({ type }));
  project.copy('test/package/fixtures/circular', '.');
  project.write('author-first.ts', imports.join('\n') + roundTrip);
  project.write('book-first.ts', imports.toReversed().join('\n') + roundTrip);

  test.each(Object.entries(decoratorModes))('load in either order with %s decorators', async (mode, options) => {
    const errorsOf = project.compile(['author-first.ts', 'book-first.ts'], mode, options);
    expect(['author.ts', 'book.ts', 'author-first.ts'].flatMap(errorsOf)).toEqual([]);
    expect(await project.node(`${mode}/author-first.js`)).toEqual(['true true Charles']);
    expect(await project.node(`${mode}/book-first.js`)).toEqual(['true true Charles']);
  });
});
