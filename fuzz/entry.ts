// What Jazzer.js loads. It runs in the target's own folder under work/.
import { writeFileSync } from 'node:fs';
import { targets } from './targets.js';

const name = process.env.NSON_FUZZ_TARGET;
if (!Object.hasOwn(targets, name)) throw new Error(`choose a target: ${Object.keys(targets).join(', ')}`);
const target = targets[name]();
for (const [index, seed] of target.seeds().entries()) writeFileSync(`corpus/seed-${index}`, seed);

// Most inputs end in an error, whose stack trace would cost more than the reading.
Error.stackTraceLimit = 0;

const known = new Set<string>();

/** Saves the first input that breaks a rule in a layout, and lets the search go on. */
function save(input: Uint8Array, { message }: Error): void {
  const lines = message.split('\n');
  const kind = `${lines[0]} ${lines.at(-1)}`;
  if (known.has(kind)) return;
  known.add(kind);
  writeFileSync(`finds/${known.size}.bin`, input);
  writeFileSync(`finds/${known.size}.txt`, `${message}\n`);
}

/** In time on the processor, which a busy machine does not stretch. */
const MAX_SECONDS = 5;

export function fuzz(input: Uint8Array): void | Promise<void> {
  const before = process.cpuUsage();
  const report = (error: Error) => save(input, error);
  const checkTime = () => {
    const { user, system } = process.cpuUsage(before);
    if (user + system > MAX_SECONDS * 1e6) report(new Error('the input takes too long'));
  };
  try {
    const pending = target.run(input);
    return pending ? pending.then(checkTime, report) : checkTime();
  } catch (error) {
    report(error);
  }
}
