import { testAgreement } from '../interop/agreement.js';
import { loadFixture, type Written } from '../interop/fixtures.js';
import { formats } from '../interop/formats.js';
import { inProjectEngine } from '../support/engines.js';

inProjectEngine(() =>
  testAgreement(Object.fromEntries(Object.keys(formats).map((format) => [format, loadFixture<Written>(format)]))),
);
