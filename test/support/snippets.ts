import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { checkout, decoratorModes, UserProject } from './user-project.js';

export interface Snippet {
  /** Where it stands, such as `README.md:7`. */
  place: string;
  code: string;
  /** The one kind of decorator that it needs, if any. */
  mode?: string;
}

/** The TypeScript blocks of a Markdown page of the checkout. */
export function snippetsOf(page: string): Snippet[] {
  const text = readFileSync(join(checkout, page), 'utf8');
  return [...text.matchAll(/^ *```(?:ts|typescript)\b *(.*)\n([\s\S]*?)^ *```$/gm)].map((match) => {
    const [, mode, code] = match;
    const place = `${page}:${text.slice(0, match.index).split('\n').length}`;
    if (mode && !(mode in decoratorModes)) throw new Error(`${place}: '${mode}' is not a kind of decorator`);
    return { place, code, mode: mode || undefined };
  });
}

/** The lines that the `// →` comments of `code` say it prints. */
export const shownOutput = (code: string) => [...code.matchAll(/\/\/ →(?: (.*))?$/gm)].map((match) => match[1] ?? '');

/** Whether it is a recipe that takes a broker's address from the environment. test/brokers/recipes.test.ts runs those. */
export const needsBroker = ({ place, code }: Snippet) =>
  place.includes('recipes.md:') && /process\.env\.(REDIS_PORT|KAFKA_BROKER)/.test(code);

/** Declares a test for each snippet and kind of decorator: it type-checks, runs, and prints what it shows. */
export function testSnippets(snippets: Snippet[]) {
  const project = UserProject.withBuiltPackage();
  const nameOf = ({ place }: Snippet) => place.replace(/\W/g, '-');
  for (const snippet of snippets) project.write(`${nameOf(snippet)}.ts`, snippet.code);

  describe.each(Object.entries(decoratorModes))('%s decorators', (mode, options) => {
    const chosen = snippets.filter((snippet) => (snippet.mode ?? mode) === mode);
    const files = chosen.map((snippet) => `${nameOf(snippet)}.ts`);
    let errorsOf: (file: string) => string[];

    for (const snippet of chosen) {
      test(snippet.place, async () => {
        errorsOf ??= project.compile(files, mode, options);
        expect(errorsOf(`${nameOf(snippet)}.ts`)).toEqual([]);
        if (needsBroker(snippet)) return;
        expect(await project.node(`${mode}/${nameOf(snippet)}.js`)).toEqual(shownOutput(snippet.code));
      });
    }
  });
}
