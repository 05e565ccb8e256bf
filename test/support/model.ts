import { expect } from 'vitest';

/** Judges the lines that test/package/fixtures/model.ts printed. */
export function expectModelOutput([twinBytes, bytes, ...readBack]: string[]) {
  expect(bytes).toBe(twinBytes);
  expect(readBack).toEqual(['true true true', 'hall 2 19.5 21 undefined null']);
}
