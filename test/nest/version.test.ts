import * as common from '@nestjs/common';
import { expect, test } from 'vitest';

test('each project runs on the Nest that it names', () => {
  expect('StandardSchemaValidationPipe' in common).toBe(process.env.NEST_MAJOR === '12');
});
