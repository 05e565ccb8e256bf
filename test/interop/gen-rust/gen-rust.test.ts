import { join } from 'node:path';
import * as n from 'nson';
import { describe, expect, test } from 'vitest';
import { generateRust } from '../../../src/rust/generate.js';
import { nson } from '../../support/command.js';
import * as all from './everywhere.js';
import { type Case, exchangeWithRust, FORMATS, type FormatName, type Module } from './exchange.js';
import * as keyed from './keyed.js';

const run = (...args: string[]) => nson(['gen-rust', ...args], { cwd: import.meta.dirname });

function generated(file: string, format: FormatName): string {
  const { stdout, stderr } = run(join(import.meta.dirname, file), '--format', format);
  if (stderr) throw new Error(stderr);
  return stdout;
}

const cases = (types: object, values: Record<string, unknown[]>): Record<string, Case> =>
  Object.fromEntries(
    Object.keys(values).map((name) => [name, { type: Reflect.get(types, name), values: values[name] }]),
  );

const reading = (fields: object) => Object.assign(new all.Reading(), fields);
const number = { tag: 'Number', value: -1 };
const everywhere = cases(all, {
  Reading: [reading({}), reading({ battery: 1, limit: null }), reading({ limit: 2 })],
  Tree: [{ left: new all.Tree(), children: [new all.Tree()] }],
  Expression: [{ tag: 'Sum', value: [number, { tag: 'Sum', value: [number, number] }] }],
  Nest: [[[], [[]]]],
  Tuples: [[[], [1], Array(13).fill(2), ['a', true]]],
  Mode: ['Off', 'Heat', 'Error'],
  Shape: [new all.Dot(), new all.Circle()],
  OddFields: [Object.fromEntries(all.ODD_NAMES.map((name, index) => [name, index]))],
  OddVariants: all.ODD_NAMES,
  Shadows: [Object.fromEntries(Array.from({ length: 10 }, (_, index) => [`s${index}`, { texts: ['a'] }]))],
});

function withKeys(format: FormatName): Record<string, Case> {
  const options = { format: FORMATS[format] };
  const messages = [{}, { 'old "name"': 'x' }].map((keys) =>
    n.serialize(keys, { ...options, type: n.record(n.string) }),
  );
  const newer = n.enumeration(['Halt', 'B', 'C', 'D', 'E']);
  const tagged = [{ tag: 'Stop' }, { tag: 'Go "on"', value: { x: 1 } }];
  return {
    ...cases(keyed, {
      Internal: [...tagged, { tag: 'Idle', value: null }],
      Adjacent: [...tagged, { tag: 'Level', value: 2 }],
      Untagged: [
        { tag: 'Text', value: 'a' },
        { tag: 'Point', value: { x: 1 } },
      ],
      Flat: [new keyed.Flat()],
      FlatEnums: [new keyed.FlatEnums(), { ...new keyed.FlatEnums(), internal: null }],
      Holding: tagged.map((value) => ({ tag: 'Internal', value })),
    }),
    Evolved: {
      type: keyed.Evolved,
      messages: ['Halt', 'E'].map((name) => n.serialize(name, { ...options, type: newer })),
      values: [{ tag: 'Stop' }, { tag: 'Odd' }],
    },
    Defaults: {
      type: keyed.Defaults,
      messages,
      values: messages.map((m) => n.deserialize(keyed.Defaults, m, options)),
    },
  };
}

const floatKeys = { type: n.map(n.f32, n.u128), values: [new Map([[1.5, 2n]])] };
const modules: Module[] = [
  ...(Object.keys(FORMATS) as FormatName[]).map((format) => ({
    format,
    cases: everywhere,
    source: generated('everywhere.ts', format),
  })),
  ...(['nson', 'mbon'] as const).map((format) => ({
    format,
    cases: withKeys(format),
    source: generated('keyed.ts', format),
  })),
  { format: 'nson', cases: { Any: { type: n.dynamic, values: [n.m({ a: [n.u8(1), 'b'] })] } } },
  { format: 'bincode', cases: { FloatKeys: floatKeys } },
  { format: 'oct', cases: { FloatKeys: floatKeys } },
];

test.each(exchangeWithRust('generated-types', modules))(
  'Rust writes our bytes again: $format $name',
  ({ ours, theirs }) => {
    expect(theirs).toBe(ours);
  },
);

test('FILE#Export gives that type alone, and the crates that it needs', () => {
  const { stdout } = run('everywhere.ts#Tree', '--format', 'bincode');
  expect(stdout.match(/^pub .*|^\/\/ \w+(?= =)/gm)).toEqual(['// bincode', '// serde', 'pub struct Tree {']);
  expect(stdout).toContain('pub left: Option<Box<Tree>>,\n    pub children: Vec<Tree>,');
});

describe('what Rust cannot be told', () => {
  const withField = (options: object) => {
    class Log {}
    n.NsonField(n.isoDate, options)(Log.prototype as { at: Date }, 'at');
    return { Log };
  };

  test('is a comment where both sides still read each other', () => {
    expect(generateRust(withField({ default: () => new Date(0), skipIf: () => true }))).toMatch(/\/\/\/ .*skipIf/);
    expect(generateRust(withField({ default: () => new Date() }))).toContain('Rust does not have that default');
  });

  test('is an error otherwise', () => {
    expect(() => generateRust(withField({ default: () => new Date(), skipIf: () => true }))).toThrow(/Log.at: skipIf/);
    expect(() => generateRust({ Any: n.dynamic }, FORMATS.mbon)).toThrow(/no type for dynamic/);
  });

  test.each([
    [['keyed.ts#Flat', '--format', 'bincode'], 1, /cannot flatten/],
    [['keyed.ts', '--format', 'tbon'], 1, /no derives/],
    [[], 2, /expected one schema/],
  ])('fails the command: %j', (args, status, message) => {
    expect(run(...args)).toMatchObject({ status, stdout: '', stderr: expect.stringMatching(message) });
  });
});
