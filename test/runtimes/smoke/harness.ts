// The part of Vitest's interface that the smoke suite uses, for runtimes where Vitest cannot run.
type Body = (...args) => unknown;

const declared: { name: string; body: Body }[] = [];
let prefix = '';

export function test(name: string, body: Body) {
  declared.push({ name: prefix + name, body });
}

export function describe(name: string, body: Body) {
  const outer = prefix;
  prefix += `${name} > `;
  body();
  prefix = outer;
}

const each = (declare: typeof test) => (rows: unknown[]) => (name: string, body: Body) => {
  for (const row of rows) {
    const args = Array.isArray(row) ? row : [row];
    declare(name.replace('%s', args[0]), () => body(...args));
  }
};
test.each = each(test);
describe.each = each(describe);

/** Equal values, and only they, have the same text. As in Vitest, neither their realm nor a collection's order counts. */
function show(value): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value !== 'object' || value === null) return `${typeof value} ${Object.is(value, -0) ? '-0' : value}`;
  const kind = value.constructor?.name;
  if (kind === 'Date') return `Date ${value.getTime()}`;
  const parts = Symbol.iterator in value ? Array.from(value, show) : Object.entries(value).map(show).sort();
  return `${kind} [${(kind === 'Set' || kind === 'Map' ? parts.sort() : parts).join()}]`;
}

export function expect(found) {
  const check = (holds: boolean, expected: unknown) => {
    if (!holds) throw new Error(`expected ${show(expected).slice(0, 200)}, found ${show(found).slice(0, 200)}`);
  };
  const toEqual = (expected: unknown) => check(show(found) === show(expected), expected);
  return {
    toEqual,
    toStrictEqual: toEqual,
    toBe: (expected: unknown) => check(Object.is(found, expected), expected),
    toContain: (member: unknown) => check(found.includes(member), member),
    toMatch: (pattern: string | RegExp) =>
      check(typeof pattern === 'string' ? found.includes(pattern) : pattern.test(found), String(pattern)),
    toMatchObject(expected: object) {
      for (const [key, value] of Object.entries(expected)) expect(found[key]).toEqual(value);
    },
  };
}

/** Runs every declared test. */
export async function runTests() {
  const failures: string[] = [];
  for (const { name, body } of declared) {
    try {
      await body();
    } catch (error) {
      failures.push(`${name}: ${error}`);
    }
  }
  return { tests: declared.length, failures };
}
