// Source as people save it and lay it out.
import { describe, expect, test } from 'vitest';
import { DERIVE, generated, manifest } from './crate.js';

const struct = (name, type = 'u8') => `${DERIVE} pub struct ${name} { pub x: ${type} }\n`;
const fieldOf = ({ text, problems }) => /@NsonField\((.*)\) x!/.exec(text ?? '')?.[1] ?? problems;

describe('files', () => {
  const source = `/// One\n/// Two\n${DERIVE}\npub struct A {\n    #[serde(rename = "a\\\n   b")]\n    pub x: u8,\n}\n`;

  test.each([
    ['CRLF', source.replaceAll('\n', '\r\n')],
    ['a byte order mark', `\uFEFF${source}`],
    ['a shebang and no last line break', `#!/usr/bin/env cargo\n${source.trimEnd()}`],
  ])('%s changes nothing', (_, text) => {
    const saved = generated({ 'src/lib.rs': text, 'Cargo.toml': `\uFEFF${manifest().replaceAll('\n', '\r\n')}` });
    expect(saved.text).toBe(generated(source).text);
    expect(saved.text).toContain("{ name: 'ab' }");
  });

  test('a code page is refused', () => {
    expect(() => generated({ 'src/lib.rs': Buffer.from(`// é\n${source}`, 'latin1') })).toThrow(
      /lib\.rs is not valid UTF-8/,
    );
  });

  test('modules are found where the compiler finds them', () => {
    const { exports } = generated({
      'src/lib.rs': 'mod a; mod b; #[path = "../other/c.rs"] mod c; mod d { mod e; } mod r#type; include!("i.rs");',
      'src/a.rs': 'mod f; #[path = "g.rs"] mod g; mod inline { #[path = "h.rs"] mod h; }',
      'src/a/f.rs': struct('F'),
      'src/g.rs': struct('G'),
      'src/a/inline/h.rs': struct('H'),
      'src/b/mod.rs': struct('B'),
      'other/c.rs': 'mod sibling;',
      'other/sibling.rs': struct('S'),
      'src/d/e.rs': struct('E'),
      'src/type.rs': struct('T'),
      'src/i.rs': struct('I'),
    });
    expect(exports).toEqual(['F', 'G', 'H', 'B', 'S', 'E', 'T', 'I']);
  });

  test('a library and its program are both read, and a shared file once', () => {
    const main = `mod shared; ${struct('Main', 'fleet::Lib')}`;
    const files = {
      'src/lib.rs': `mod shared; ${struct('Lib')}`,
      'src/main.rs': main,
      'src/shared.rs': struct('Shared'),
    };
    expect(generated(files).exports).toEqual(['Shared', 'Lib', 'Main']);
  });

  test('one file of a crate gives its types and what they hold', () => {
    const files = {
      'src/lib.rs': `mod wire; ${struct('Held')}${struct('Other')}`,
      'src/wire.rs': struct('A', 'crate::Held'),
    };
    expect(generated(files, { target: 'src/wire.rs' }).exports).toEqual(['Held', 'A']);
    expect(generated({ ...files, 'loose.rs': struct('Loose') }, { target: 'loose.rs' }).exports).toEqual(['Loose']);
  });

  test('a workspace member reads the members that it depends on, with their features', () => {
    const files = {
      'Cargo.toml':
        '[workspace]\nmembers = ["app", "base"]\n[workspace.dependencies]\nids = { package = "base-ids", path = "base" }',
      'app/Cargo.toml': `[package]\nname = "app"\nedition.workspace = true\n[features]\ndefault = ["ids/wide"]\n[dependencies]\nids.workspace = true`,
      'app/src/lib.rs': struct('A', 'ids::Id'),
      'base/Cargo.toml': manifest('base-ids', '[features]\nwide = []'),
      'base/src/lib.rs': `${DERIVE} pub struct Id(#[cfg(feature = "wide")] u64, #[cfg(not(feature = "wide"))] u8); ${struct('Unused')}`,
    };
    const { text, exports } = generated(files, { target: 'app' });
    expect(exports).toEqual(['Id', 'A']);
    expect(text).toContain('export const Id = u64;');
    expect(() => generated(files)).toThrow(/is a workspace; name the folder of one member: \S+app, \S+base$/);
    expect(() => generated({ ...files, 'Cargo.toml': '[workspace]\nmembers = ["*"]' })).toThrow(/: \S+app, \S+base$/);
  });
});

describe('what cannot be read', () => {
  test('each syntax error and missing module comes with its file and line, and no module', () => {
    const { text, problems } = generated({
      'src/lib.rs': `mod a;\nmod gone;\nmod b;\n${struct('Good')}`,
      'src/a.rs': `\r\n\r\n${DERIVE}\r\nstruct A { x: u8 y: u8 }`,
      'src/b.rs': 'struct B {\n  x: u8,\n',
    });
    expect(text).toBeUndefined();
    expect(problems).toEqual([
      expect.stringMatching(/^src\/a\.rs:4: syntax error at/),
      'src/lib.rs:2: the module gone is missing: there is no gone.rs or gone/mod.rs',
      'src/b.rs:2: syntax error at the end of the file',
    ]);
  });

  test('an error within a body is passed over, and an open body is not', () => {
    const closed = generated(`fn f() { let = "}" ; if { } }\n${struct('A')}`);
    expect([closed.exports, closed.warnings]).toEqual([
      ['A'],
      [expect.stringMatching(/^src\/lib\.rs:1: this does not parse/)],
    ]);
    expect(generated(`fn f() { if x {\n}\n${struct('A')}`).problems).toEqual([expect.stringContaining('syntax error')]);
  });

  test.each([
    'fn f() { try!(g()); let s = cr#"}"#; match x { 1.. => (), Some(n @ 2..) => () } }',
    'fn f() { #[expect(unused)] // Why.\n a.b().c() }',
    'fn f() { #[cfg(unix)] write!(f, "x") }',
    '#[wasm_bindgen] extern "C" { #[wasm_bindgen(extends = Object)] pub type Window; }',
    'tuples!($ a ~ b); macro_rules! m { ($a:ident, $) => { 1 }; }',
    'struct Pair(pub(u8, u8)); struct Check where u8: Send + Sync;',
    'fn f() { g(); #[expect(unused)] // Why.\n (a, b) }',
  ])('%s is valid, and gets no word', (source) => {
    expect(generated(`${source} ${struct('A')}`)).toMatchObject({ exports: ['A'], problems: [], warnings: [] });
  });

  test('a cfg on an expression is not lost from a default', () => {
    const source = `fn d() -> u8 { #[cfg(test)] (1) } ${DERIVE} struct A { #[serde(default = "d")] x: u8 }`;
    expect(generated(source).text).not.toContain('default: 1');
  });

  test('a constant whose block does not parse has no value, and stops nothing else', () => {
    const constant = 'const N: usize = { 1 1 };';
    expect(generated(`${constant} ${struct('A')}`).exports).toEqual(['A']);
    expect(generated(`${constant} ${struct('A', '[u8; N]')}`).problems[0]).toContain('N cannot be worked out');
  });

  test.each([
    ['macro_rules! id { ($n:ident, $t:ty) => { struct $n($t); } } id!(Duration, String);', 'id'],
    ['bitflags! { pub struct Duration: u8 { const A = 1; } }', 'bitflags'],
  ])("a macro's type is not mistaken for a glob's: %s", (made, macro) => {
    const { problems } = generated(`use std::time::*; ${made} ${struct('A', '(Duration, String)')}`);
    expect(problems).toEqual([expect.stringMatching(`Duration is made by ${macro}!.*--twin Duration=`)]);
  });

  test('a bad manifest gives its line', () => {
    expect(() => generated({ 'Cargo.toml': '[package]\nname = ', 'src/lib.rs': '' })).toThrow(/Cargo\.toml:2: /);
  });

  test.each([
    ['a module', '#[path = "lib.rs"] mod again;', /includes itself/],
    ['aliases', `type B = C; type C = B; ${struct('A', 'B')}`, /holds nothing but itself/],
    ['imports', `use self::B as C; use self::C as B; ${struct('A', 'B')}`, /A\.x: /],
    [
      'constants',
      `const N: usize = M + M; const M: usize = N + N; ${struct('A', '[u8; N]')}`,
      /N cannot be worked out/,
    ],
  ])('a circle of %s is an error', (_, source, message) => {
    expect(generated(source).problems[0]).toMatch(message);
  });

  test('a macro that may make types gets a warning', () => {
    const { warnings } = generated(
      `macro_rules! id { ($n:ident) => { ${DERIVE} struct $n(u8); } }\nid!(B);\nother!(C);\n${struct('A')}`,
    );
    expect(warnings).toEqual(['src/lib.rs:2: macros are not expanded, so the types that id! makes are left out']);
  });
});

describe('names', () => {
  const inner = `mod a { pub mod b { pub type T = u16; pub const N: usize = 3; } pub use self::b::*; type Hidden = i8; }`;

  test.each([
    ['use a::b::T as U;', 'U', 'T'],
    ['use a::{b::{self as c}};', 'c::T', 'T'],
    ['use a::*;', 'T', 'T'],
    ['use crate::a::b;', 'self::b::T', 'T'],
    ['extern crate alloc;', 'alloc::vec::Vec<bool>', 'array(bool)'],
    ['extern crate uuid as ids;', 'ids::Uuid', 'uuid'],
    ['use std::collections::*;', 'HashSet<u8>', 'set(u8)'],
    ['use chrono::prelude::*;', 'DateTime<Utc>', 'isoDate'],
    ['use heapless::Vec;', 'Vec<bool, { a::N }>', 'array(bool, { max: 3 })'],
    ['use std::u8;', 'u8', 'u8'],
    ['mod string {}', '::std::string::String', 'string'],
    ['', '[bool; a::N.div_ceil(2)]', 'array(bool, { length: 2 })'],
    ['type B = A; impl A { const N: usize = 2; }', '[bool; B::N]', 'array(bool, { length: 2 })'],
    ['', 'Option::<(u8)>', 'option(u8)'],
    ['', '[bool; (a::N + 1) * 2 << 1]', 'array(bool, { length: 16 })'],
    ['impl A { const N: usize = u8::MAX as usize / 0x10; }', '[bool; Self::N]', 'array(bool, { length: 15 })'],
  ])('%s %s', (imports, type, expected) => {
    expect(fieldOf(generated(`${inner} ${imports} ${struct('A', type)}`))).toBe(expected);
  });

  test('a glob brings no private name, and yields to a declared one', () => {
    expect(fieldOf(generated(`${inner} use a::*; ${struct('A', 'Hidden')}`))).toEqual([
      expect.stringContaining('Hidden is not declared'),
    ]);
    expect(generated(`${inner} use a::*; type T = f32; ${struct('A', 'T')}`).text).toContain('const T = f32');
  });

  test.each([
    ['pub(self)', 'a::b', 'Open'],
    ['pub(super)', 'a::b', 'Open'],
    ['pub(super)', 'a', 'Open'],
    ['pub(in crate::a)', 'a::b', 'Open'],
    ['pub(in super::super)', 'a::b', 'Near'],
    ['pub(crate)', 'a', 'Near'],
  ])('a glob brings what is %s from %s only where it can be seen', (visibility, from, expected) => {
    const near = `mod a { pub use self::b::*; pub mod b { ${visibility} use crate::Near as T; } } use ${from}::*;`;
    const open = expected === 'Open' ? 'mod c { pub use crate::Open as T; } use c::*;' : '';
    expect(fieldOf(generated(`pub type Near = u8; pub type Open = i8; ${near} ${open} ${struct('A', 'T')}`))).toBe(
      expected,
    );
  });

  test("a dependency's types that the crate exports again are its own", () => {
    const { exports, warnings } = generated({
      'Cargo.toml': manifest('fleet', '[dependencies]\nbase = { path = "base" }'),
      'src/lib.rs': 'pub use base::A; pub use base::more::*; use base::Used;',
      'base/Cargo.toml': manifest('base'),
      'base/src/lib.rs': `${struct('A')}${struct('Used')} pub mod more { ${struct('B')}${struct('C', 'far::T')} }`,
    });
    expect([exports, warnings]).toEqual([['A', 'B'], [expect.stringContaining('C is left out; --only C')]]);
  });

  test('a generic parameter hides no type of its name', () => {
    const { text } = generated(`${struct('Item')} ${DERIVE} struct Pair<Item>(Item, self::Item);`);
    expect(text).toContain('type Pair<TItem> = [TItem, Item];');
    expect(text).toContain('tuple(TItem, Item)');
  });

  test('a package of programs gives the types of each', () => {
    expect(generated({ 'src/bin/a.rs': struct('A'), 'src/bin/b/main.rs': struct('B') }).exports).toEqual(['A', 'B']);
  });

  test('modules that all glob each other are searched once', () => {
    const names = Array.from({ length: 30 }, (_, index) => `m${index}`);
    const modules = names.map(
      (name) => `pub mod ${name} { ${names.map((other) => `pub use crate::${other}::*;`).join('')} }`,
    );
    expect(fieldOf(generated(`${modules.join('')} use m0::*; ${struct('A', 'String')}`))).toBe('string');
  });

  test('tuple fields and identifiers that the grammar alone would misread', () => {
    const { text } = generated(`type Größe = u8; ${DERIVE} pub struct A(crate::Größe, pub (u8, i8), pub(crate) bool);`);
    expect(text).toContain('tuple(Größe, tuple(u8, i8), bool)');
  });

  test("another crate's Serialize is not serde's, and a renamed one is", () => {
    const source = `use rkyv::Serialize; use serde::Serialize as Out; #[derive(Serialize)] struct A; #[derive(Out)] struct B;`;
    expect(generated(source).exports).toEqual(['B']);
  });

  test('the type that the root names keeps a shared name, with or without --only', () => {
    const source = `mod v0 { mod message { ${struct('Message')} } pub use message::*; } mod v1 { ${struct('Message')} } pub use v1::Message; pub use v0::Message as Old;`;
    expect(generated(source).exports).toEqual(['V0Message', 'Message', 'Old']);
    expect(generated(source, { only: ['message::Message'] }).exports).toEqual(['V0Message', 'Old']);
  });
});

describe('cfg', () => {
  const features =
    '[features]\ndefault = ["a"]\na = ["b"]\nb = []\nc = ["dep:log"]\n[dependencies]\nlog = { version = "1", optional = true }\nuuid = { version = "1", optional = true }';
  const isOn = (predicate, settings = {}, more = {}) => {
    const source = `${DERIVE} struct A {\n#[cfg(${predicate})] x: u8 }`;
    const { text, problems } = generated(
      { 'Cargo.toml': manifest('fleet', features), 'src/lib.rs': source, ...more },
      settings,
    );
    return text?.includes('x!') ?? problems[0];
  };

  test.each([
    ['feature = "b"', {}, true],
    ['feature = "b"', { defaultFeatures: false }, false],
    ['feature = "c"', {}, false],
    ['all(feature = "c", feature = "uuid")', { features: ['c', 'uuid/v4'] }, true],
    ['feature = "uuid"', { features: ['uuid?/v4'] }, false],
    ['feature = "log"', { features: ['c'] }, false],
    ['not(any(test, docsrs, made_up))', {}, true],
    ['any(unix, feature = "a")', {}, true],
    ['all(unix, test)', {}, false],
    ['target_family = "unix"', { cfg: ['unix'] }, true],
    ['windows', { cfg: ['unix'] }, false],
    ['target_os = "macos"', { cfg: ['target_os=linux'] }, false],
    ['debug_assertions', { cfg: ['!debug_assertions'] }, false],
    ['not(unix)', {}, expect.stringMatching(/^src\/lib\.rs:2: A\.x: it depends on cfg\(unix\).*--cfg unix or/)],
  ])('%s with %j', (predicate, settings, expected) => {
    expect(isOn(predicate, settings)).toEqual(expected);
  });

  test('a build script may set any name', () => {
    expect(isOn('made_up', {}, { 'build.rs': '' })).toContain('--cfg made_up');
  });

  test('an unknown feature is refused', () => {
    expect(() => isOn('test', { features: ['log'] })).toThrow("no feature 'log'; it has default, a, b, c, uuid");
  });

  test.each([
    ['a name', '#[cfg(unix)] type T = u8; #[cfg(not(unix))] type T = u16;', 'T'],
    ['a constant', '#[cfg(unix)] const N: usize = 1; #[cfg(not(unix))] const N: usize = 2;', '[u8; N]'],
    ['a name before a glob', '#[cfg(unix)] type T = u8; mod a { pub type T = u16; } use a::*;', 'T'],
    ['a branch of cfg_if!', 'cfg_if! { if #[cfg(unix)] { type T = u8; } else { type T = u16; } }', 'T'],
    ['an attribute', `${DERIVE} #[cfg_attr(unix, serde(untagged))] enum T { B(u8) }`, 'T'],
    ['a variant', `${DERIVE} enum T { #[cfg(unix)] B, C }`, 'T'],
  ])('%s in doubt is not guessed', (_, items, type) => {
    const source = `${items} ${struct('A', type)}`;
    expect(generated(source).problems).toHaveLength(1);
    expect(generated(source, { cfg: ['unix'] }).problems).toEqual([]);
  });

  test('cfg_if! gives the items of its first branch that is on, at their lines', () => {
    const source = (type) => `cfg_if::cfg_if! { if #[cfg(test)] { mod gone; } else if #[cfg(not(test))] {
      ${struct('A', type)} } else { ${struct('B')} } }`;
    expect(generated(source('u8'))).toMatchObject({ exports: ['A'], warnings: [] });
    expect(generated(source('far::T')).problems).toEqual([expect.stringMatching(/^src\/lib\.rs:2: A\.x/)]);
  });

  test('a module that is off need not exist', () => {
    const files = {
      'src/lib.rs': `#[cfg(test)] mod gone; mod off; ${struct('A')}`,
      'src/off.rs': `#![cfg(test)]\n${struct('B')}`,
    };
    expect(generated(files).exports).toEqual(['A']);
  });
});
