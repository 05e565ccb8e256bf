import { testOctAgreement } from '../interop/oct/agreement.js';
import { loadOctFacts } from '../interop/oct/fixture.js';
import { inProjectEngine } from '../support/engines.js';

inProjectEngine(() => testOctAgreement(loadOctFacts()));
