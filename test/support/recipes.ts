import ts from 'typescript';
import { snippetsOf } from './snippets.js';
import { decoratorModes, UserProject } from './user-project.js';

export const recipes = snippetsOf('docs/recipes.md');

/** The one block of the page that holds `word`. */
export function recipe(word: string): string {
  const found = recipes.filter(({ code }) => code.includes(word));
  if (found.length !== 1) throw new Error(`${found.length} recipes hold ${word}`);
  return found[0].code;
}

/** `code` with each text or pattern replaced. One that is not there is an error, so a test cannot drift from the page. */
export function edited(code: string, ...edits: [string | RegExp, string][]): string {
  return edits.reduce((before, [from, to]) => {
    const after = before.replace(from, to);
    if (after === before) throw new Error(`the recipe has no ${from}`);
    return after;
  }, code);
}

/** Gives a function that runs a program on one version of Nest, and gives the lines that it printed. One that hangs is ended before its test is. */
export function useRunner(nest: 11 | 12, env = () => ({})) {
  const project = UserProject.withBuiltPackage(nest);
  const compilerOptions = { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.ESNext, ...decoratorModes.legacy };
  let count = 0;
  return (code: string) => {
    const file = `recipe-${count++}.js`;
    project.write(file, ts.transpileModule(code, { compilerOptions }).outputText);
    return project.node(file, { env: env(), timeout: 100_000 });
  };
}
