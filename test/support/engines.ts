import { afterAll, beforeAll, describe, expect, vi } from 'vitest';
import { jit, switching } from './mode.js';

/** Counts the calls of the functions that are generated in this file's tests. */
export function watchGenerated() {
  const generated = { calls: 0 };
  const counting = (run) => (cursor, value) => {
    generated.calls++;
    return run(cursor, value);
  };
  const construct = (target, source) => {
    const make = target(...source);
    return (...values) => counting(make(...values));
  };
  beforeAll(() => void vi.stubGlobal('Function', new Proxy(Function, { construct })));
  afterAll(() => void vi.unstubAllGlobals());
  return generated;
}

/** Declares tests of vectors, twice where the engine switches over, and holds them to the project's engine. */
export function inProjectEngine(declareTests: () => void) {
  const generated = watchGenerated();
  describe.each(switching ? ['at the switch-over', 'after the switch-over'] : ['in one engine'])('%s', () => {
    beforeAll(() => {
      generated.calls = 0;
    });
    declareTests();
    afterAll(() => expect(generated.calls > 0).toBe(jit || switching));
  });
}
