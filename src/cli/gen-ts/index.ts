import { defineCommand } from '../command.js';
import { UsageError } from '../errors.js';
import { warn, write } from '../output.js';
import { isFile, readTextFile } from './crate/text-file.js';

function listed(values: readonly string[] = []): string[] {
  return values.flatMap((value) => value.split(/[\s,]+/)).filter(Boolean);
}

/** Fails with the difference, if the file is not this module. */
async function check(file: string, text: string): Promise<void> {
  if (!isFile(file)) throw new Error(`there is no ${file}; write it with the same command, without --check`);
  const found = readTextFile(file);
  if (found === text) return;
  const { createTwoFilesPatch } = await import('diff');
  const patch = createTwoFilesPatch(file, 'from the crate', found, text).replace(/^=+\n/, '');
  throw new Error(`${file} is out of date; write it again with the same command, without --check\n${patch.trimEnd()}`);
}

/** `nson gen-ts`. */
export const genTs = defineCommand({
  name: 'gen-ts',
  summary: 'write TypeScript for the serde types of a Rust crate',
  operands: 'CRATE|FILE.rs',
  help: `Writes one module with every type that derives serde's traits. It reads the source and runs none of it,
so it needs no Rust toolchain. What has no twin is an error, with its file and line.`,
  examples: [
    'nson gen-ts ../fleet > src/fleet.ts',
    'nson gen-ts ../fleet --only Device,Job --check src/fleet.ts',
    'nson gen-ts ../fleet --twin hashes::Hash=./twins.js#hash > src/fleet.ts',
  ],
  options: {
    features: {
      type: 'string',
      multiple: true,
      value: 'A,B',
      help: "turn on these features, beside the crate's default ones",
    },
    'no-default-features': { type: 'boolean', help: 'leave the default features off' },
    cfg: {
      type: 'string',
      multiple: true,
      value: 'OPTION',
      help: "decide a cfg: unix, target_os=linux or '!debug_assertions'",
    },
    only: { type: 'string', multiple: true, value: 'TYPE,...', help: 'only these types, and all that they hold' },
    twin: {
      type: 'string',
      multiple: true,
      value: 'NAME=MODULE#EXPORT',
      help: 'use your own twin for a type, a with, or Type.field',
    },
    'exact-time': { type: 'boolean', help: 'keep nanoseconds, where a Date would round to milliseconds' },
    check: {
      type: 'string',
      value: 'FILE',
      help: 'write nothing, and fail with the difference if FILE is out of date',
    },
  },
  async run(values, operands) {
    if (operands.length !== 1)
      throw new UsageError("expected one crate's folder or .rs file; the module goes to standard output");
    // The parser is large, and the other commands do without it.
    const { generateTypeScript } = await import('./generate.js');
    const { text, report } = generateTypeScript(operands[0], {
      features: listed(values.features),
      defaultFeatures: !values['no-default-features'],
      cfg: listed(values.cfg).map((option) => option.replaceAll('"', '')),
      only: listed(values.only),
      twins: values.twin ?? [],
      exactTime: values['exact-time'] === true,
    });
    for (const warning of report.warnings) warn(warning);
    if (text === undefined) {
      const { size } = report.problems;
      throw new Error(
        [
          `no module was written, for ${size === 1 ? 'this reason' : `these ${size} reasons`}:`,
          ...report.problems,
        ].join('\n'),
      );
    }
    await (values.check === undefined ? write(text) : check(values.check, text));
  },
});
