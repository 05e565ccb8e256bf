// What Jazzer.js loads. It runs in the target's own folder under work/.
import { writeFileSync } from 'node:fs';
import { targets } from './targets.js';

const name = process.env.NSON_FUZZ_TARGET;
if (!Object.hasOwn(targets, name)) throw new Error(`choose a target: ${Object.keys(targets).join(', ')}`);
const target = targets[name]();
for (const [index, seed] of target.seeds().entries()) writeFileSync(`corpus/seed-${index}`, seed);

// Most inputs end in an error, whose stack trace would cost more than the reading.
Error.stackTraceLimit = 0;

export const fuzz = target.run;
