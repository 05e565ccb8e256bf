import { testOctAgreement } from '../interop/oct/agreement.js';
import { loadOctFacts } from '../interop/oct/fixture.js';

testOctAgreement(loadOctFacts());
