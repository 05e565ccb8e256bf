// Generated code never passes through Babel, and Hermes treats its `let` and `const` as `var`.
import fc from 'fast-check';
import { array, configure, map, record, set, string, struct, typedArray, u8 } from 'nson';
import { toJson } from 'nson/json';
import ts from 'typescript';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { formats } from '../support/formats.js';
import { jit } from '../support/mode.js';
import { layoutsWithValues } from '../support/random-layouts.js';

afterEach(() => {
  vi.unstubAllGlobals();
  configure({ jit });
});

/** The source of each function that `action` generates, inside a function that takes the values that it is given. */
function generatedBy(action: () => void) {
  const sources = new Set<string>();
  const construct = (target, source) => {
    sources.add(`function link(${source.slice(0, -1)}) { ${source.at(-1)} }`);
    return target(...source);
  };
  vi.stubGlobal('Function', new Proxy(Function, { construct }));
  configure({ jit: true });
  action();
  return [...sources];
}

/** What would behave differently without block scope: a name that is declared twice, and any closure. */
function scopeMistakes(source: string) {
  const declared = new Set<string>();
  const mistakes: string[] = [];
  let functions = 0;
  function visit(node: ts.Node) {
    // Hermes does give the parameter of a `catch` a scope of its own.
    if (ts.isCatchClause(node)) return visit(node.block);
    if ((ts.isFunctionLike(node) && ++functions > 2) || ts.isClassLike(node)) mistakes.push('a closure');
    const isDeclaration = ts.isVariableDeclaration(node) || ts.isBindingElement(node) || ts.isParameter(node);
    if (isDeclaration && ts.isIdentifier(node.name)) {
      if (declared.has(node.name.text)) mistakes.push(`${node.name.text} is declared twice`);
      declared.add(node.name.text);
    }
    ts.forEachChild(node, visit);
  }
  visit(ts.createSourceFile('generated.js', source, ts.ScriptTarget.ES2022));
  return mistakes;
}

function expectNoMistakes(sources: string[]) {
  expect(sources.length).toBeGreaterThan(100);
  for (const source of sources) expect(scopeMistakes(source), source).toEqual([]);
}

it.each([
  ['let a; { const a = 1; }', 'a is declared twice'],
  ['for (const [a, given] of []);', 'given is declared twice'],
  ['for (const a of []) given(() => a);', 'a closure'],
])('the check finds the mistake in %s', (body, mistake) => {
  expect(scopeMistakes(`function link(given) { return function read() { ${body} } }`)).toEqual([mistake]);
});

describe('generated code needs no block scope', () => {
  const sorted = { sorted: true } as const;
  const rare = (item) => [map(string, item, sorted), record(item, sorted), array(item), set(string, sorted)];

  it.each(formats)('in $name', (format) => {
    const cases = fc.sample(layoutsWithValues(format), { seed: 1, numRuns: 40 });
    const types = [...cases.map(({ layout }) => layout.type), ...rare(typedArray(Float64Array)).flatMap(rare)];
    expectNoMistakes(generatedBy(() => types.map((type) => format.codecOf(type))));
  });

  it('in JSON', () => {
    const cases = fc.sample(layoutsWithValues(formats[0]), { seed: 1, numRuns: 100 });
    expectNoMistakes(generatedBy(() => cases.map(({ layout: { type }, value }) => toJson(value, { type }))));
  });
});

it.each(formats)('renaming leaves properties and strings alone in $name', ({ roundTrip }) => {
  const names = ['index', 'start', 'field', 'let index', 'const field = "{', "it's }"];
  const inner = struct(names.map((name) => [name, array(u8)] as const));
  const item = Object.fromEntries(names.map((name, place) => [name, [place]]));
  const value = { field: [item, item] };
  expect(roundTrip(struct({ field: array(inner) }), value, { jit: true })).toEqual(value);
});
