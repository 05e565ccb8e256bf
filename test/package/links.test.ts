import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { checkout } from '../support/user-project.js';

const manual = readdirSync(join(checkout, 'docs'), { recursive: true, encoding: 'utf8' })
  .filter((file) => file.endsWith('.md'))
  .map((file) => join('docs', file));

/** The pages, and every other page that a reader can reach from them. A set's loop also visits what it adds. */
const pages = new Set(['README.md', 'CONTRIBUTING.md', ...manual]);
for (const page of pages) {
  for (const { file } of linksOf(page)) if (file.endsWith('.md') && existsSync(join(checkout, file))) pages.add(file);
}

function proseOf(page: string) {
  return readFileSync(join(checkout, page), 'utf8').replace(/^ *```[\s\S]*?^ *```$/gm, '');
}

/** The links that stay inside the checkout. */
function linksOf(page: string) {
  const text = proseOf(page).replace(/`[^`\n]*`/g, '');
  return [...text.matchAll(/\]\((?!\w+:)([^)#\s]*)(?:#([^)\s]*))?\)/g)].map(([, path, anchor]) => ({
    file: path ? join(dirname(page), path) : page,
    anchor,
  }));
}

/** As GitHub makes them from the headings. */
function anchorsOf(page: string) {
  return [...proseOf(page).matchAll(/^#+ (.*)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );
}

test.each([...pages])('each link in %s leads to a file and a heading', (page) => {
  const broken = linksOf(page).filter(
    ({ file, anchor }) => !existsSync(join(checkout, file)) || (anchor && !anchorsOf(file).includes(anchor)),
  );
  expect(broken).toEqual([]);
});

test('the index lists every page of the manual', () => {
  const index = join('docs', 'README.md');
  const listed = [index, ...linksOf(index).map(({ file }) => file)];
  expect(manual.filter((page) => !listed.includes(page))).toEqual([]);
});
