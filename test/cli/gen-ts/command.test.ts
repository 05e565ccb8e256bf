// The built command: its errors, its options, and the modules that it writes, compiled and run.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { nson } from '../../support/command.js';
import { checkout, decoratorModes, UserProject } from '../../support/user-project.js';
import { crateWith, DERIVE } from './crate.js';

const genTs = (cwd, ...args) => nson(['gen-ts', '.', ...args], { cwd });

const NEEDS_TWINS = `use hashes::Hash;
pub struct Token(u8);
impl serde::Serialize for Token {}
${DERIVE}
pub struct Block {
    pair: (Hash, lists::Few<u8>),
    token: Token,
    #[serde(with = "hex")]
    key: Vec<u8>,
    #[serde(default = "fresh", skip_serializing_if = "rules::is_small")]
    count: u8,
    callback: Box<dyn Fn()>,
}
${DERIVE}
pub struct Plain(u8);
`;

test("the manual's crate gives the manual's module", () => {
  const page = readFileSync(join(checkout, 'docs/from-rust.md'), 'utf8');
  const [rust, module] = ['rust', 'ts'].map((language) => page.split(`\`\`\`${language}\n`)[1].split('```')[0]);
  expect(genTs(crateWith(rust))).toMatchObject({ status: 0, stdout: module, stderr: '' });
});

test('all that has no twin comes in one run, with file, line and remedy', () => {
  const folder = crateWith(NEEDS_TWINS);
  const { status, stdout, stderr } = genTs(folder);
  expect([status, stdout]).toEqual([1, '']);
  const errors = [...stderr.matchAll(/^src\/lib\.rs:(\d+): .* --twin (\S+)=/gm)].map(
    ([, line, name]) => `${line} ${name}`,
  );
  expect(errors).toEqual([
    '6 hashes::Hash',
    '6 lists::Few',
    '7 fleet::Token',
    '8 hex',
    '10 rules::is_small',
    '12 Block.callback',
  ]);
  expect(stderr).toContain('hand-written Serialize, at src/lib.rs:3');
  expect(genTs(folder, '--only', 'Plain')).toMatchObject({ status: 0, stderr: '' });
});

test('--check passes on the module, also as PowerShell saves it, and else shows the difference', () => {
  const folder = crateWith(`${DERIVE} struct A { x: u8 }`);
  expect(genTs(folder, '--check', 'a.ts')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('there is no a.ts'),
  });
  writeFileSync(join(folder, 'a.ts'), `\ufeff${genTs(folder).stdout.replaceAll('\n', '\r\n')}`, 'utf16le');
  expect(genTs(folder, '--check', 'a.ts')).toMatchObject({ status: 0, stdout: '', stderr: '' });
  writeFileSync(join(folder, 'src/lib.rs'), `${DERIVE} struct A { x: u16 }`);
  const { status, stderr } = genTs(folder, '--check', 'a.ts');
  expect(status).toBe(1);
  expect(stderr).toContain('-  @NsonField(u8) x!: number;\n+  @NsonField(u16) x!: number;');
});

test.each([
  [[], 2, "expected one crate's folder"],
  [['.', '--only', 'B'], 2, "no type 'B'"],
  [['.', '--twin', 'A=./a.js#not a name'], 2, 'expected --twin NAME=MODULE#EXPORT'],
  [['nowhere'], 1, 'there is no nowhere'],
  [['.'], 1, "derives serde's traits; try --features serde"],
])('refuses %j', (args, status, message) => {
  const cwd = crateWith({
    'Cargo.toml': '[package]\nname = "a"\n[features]\nserde = []',
    'src/lib.rs': '#[cfg_attr(feature = "serde", derive(serde::Serialize))] struct A;',
  });
  expect(nson(['gen-ts', ...args], { cwd })).toMatchObject({
    status,
    stdout: '',
    stderr: expect.stringContaining(message),
  });
});

describe.each(Object.entries(decoratorModes))('under %s decorators', (mode, options) => {
  const project = UserProject.withBuiltPackage();

  async function run(name, module, program) {
    expect(module.status, module.stderr).toBe(0);
    project.write(`${name}.ts`, module.stdout);
    project.write(
      `use-${name}.ts`,
      `import * as nson from 'nson';\nimport * as types from './${name}.js';\n${program}`,
    );
    const errorsOf = project.compile([`use-${name}.ts`], mode, { ...options, noUnusedLocals: true });
    expect([...errorsOf(`${name}.ts`), ...errorsOf(`use-${name}.ts`)]).toEqual([]);
    return project.node(`${mode}/use-${name}.js`);
  }

  test('twins of your own fill each kind of gap', async () => {
    project.write(
      'twins.ts',
      `import { array, type NsonType, type TypeLike } from 'nson';
      export type Few<T> = T[];
      export const Few = <T>(item: TypeLike<T>) => array(item, { max: 2 }) as NsonType<Few<T>>;
      export const fresh = () => 7;
      export const isSmall = (count: number) => count < 9;`,
    );
    const twins =
      'Hash=nson#u32 lists::Few=./twins.js#Few crate::Token=nson#bool hex=nson#string fresh=./twins.js#fresh rules::is_small=./twins.js#isSmall Block.callback=nson#unit';
    const module = genTs(crateWith(NEEDS_TWINS), ...twins.split(' ').flatMap((twin) => ['--twin', twin]));
    const printed = await run(
      'own',
      module,
      `const block: types.Block = { pair: [1, [2]], token: true, key: 'ab', count: 3, callback: null };
      console.log(JSON.stringify(nson.deserialize(types.Block, nson.serialize(block, { type: types.Block }))));`,
    );
    expect(printed).toEqual(['{"pair":[1,[2]],"token":true,"key":"ab","count":7,"callback":null}']);
  });

  test('names and doc comments stay text', async () => {
    const trick = String.raw`'\"${'`'}*/ console.log(1) /* \\ \n\u{2028}\u{1b}[2J $${'{'}x}`;
    const source = `/// */ console.log('out'); /*
      /// @ts-expect-error
      /** a /* b */ c */
      #[doc = "${trick}"]
      ${DERIVE} #[serde(tag = "${trick}t", rename = "${trick}n")]
      struct Object { #[serde(rename = "${trick}")] constructor: class, __proto__: u8 }
      ${DERIVE} enum class { #[doc = "*/"] #[serde(rename = "__proto__")] A(u8), #[serde(rename = "${trick}")] B }`;
    const module = genTs(crateWith({ 'Cargo.toml': '[package]\nname = "a\\nconsole.log(2)"', 'src/lib.rs': source }));
    expect(module.stdout.replaceAll('\n', '')).not.toMatch(/[\p{Cc}\u2028]/u);
    const printed = await run(
      'text',
      module,
      `const value = Object.assign(new types.Object(), { constructor_: { tag: '__proto__', value: 1 }, __proto___: 2 });
      const map = nson.deserialize(nson.NsonMap, nson.serialize(value));
      console.log(JSON.stringify([...map.keys()]), typeof types.class);`,
    );
    const text = '\'"`*/ console.log(1) /* \\ \n\u2028\x1b[2J $' + '{x}';
    expect(printed).toEqual([`${JSON.stringify([`${text}t`, text, '__proto__'])} object`]);
  });
});
