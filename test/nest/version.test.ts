import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import * as common from '@nestjs/common';
import * as rxjs from 'rxjs';
import { expect, test } from 'vitest';

const read = (path: string) => JSON.parse(readFileSync(path, 'utf8'));
const isNest12 = process.env.NEST_MAJOR === '12';

test('each project runs on the Nest and the RxJS that it names', () => {
  expect('StandardSchemaValidationPipe' in common).toBe(isNest12);
  expect(rxjs.Subject === createRequire(resolve('test/nest/nest11/package.json'))('rxjs').Subject).toBe(!isNest12);
});

test.each(Object.entries<string>(read('package.json').peerDependencies))(
  'test/nest/nest11 pins %s at the lowest version of %s',
  (name, range) => {
    const [lowest] = range
      .split('||')
      .map((part) => /^\s*(?:\^|>=)(\d+\.\d+\.\d+)\s*$/.exec(part)[1])
      .sort((one, other) => one.localeCompare(other, 'en', { numeric: true }));
    expect(read('test/nest/nest11/package.json').devDependencies[name]).toBe(lowest);
  },
);
