import { array, bool, fixed, i16, option, string, struct, u8, u32 } from 'nson';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { generatedSource } from '../../src/cli/gen-js.js';
import { nson } from '../../src/formats/nson/index.js';
import { formats } from '../support/formats.js';

afterEach(() => void vi.unstubAllGlobals());

const freshType = () =>
  struct({
    room: string,
    class: fixed(i16, 100),
    'a; } {"b': option(u32),
    history: array(struct({ on: bool, level: u8 }), { max: 4 }),
  });
const bare = (code: string) => code.replace(/\/\/ .*/g, '').replace(/\s/g, '');

describe.each(formats)('the printed source in $name', ({ options, codecOf }) => {
  const print = () => generatedSource(freshType(), options?.format ?? nson);

  it('is the code that runs, but for white space and comments', () => {
    const linked: string[] = [];
    const construct = (target, source) => {
      linked.push(source.at(-1).replace("'use strict'; return ", ''));
      return target(...source);
    };
    vi.stubGlobal('Function', new Proxy(Function, { construct }));
    codecOf(freshType(), { jit: true });
    expect(linked).toHaveLength(6);
    expect(print().split('\n\n').map(bare).sort()).toEqual(linked.map(bare).sort());
  });

  it('names its values, and has no idle arithmetic or branch', () => {
    const source = print();
    expect(source).toMatch(/^ {4}const \$room = value\.room;$/m);
    expect(source).toContain('value["a; } {\\"b"]');
    expect(source).not.toMatch(/\$\d|[+-] 0\b|\bfalse\b/);
  });
});

it('says so where nothing is generated', () => {
  expect(generatedSource(u8, nson)).toMatch(/^\/\/ No code is generated/);
});
