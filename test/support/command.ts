import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

const root = join(import.meta.dirname, '../..');

/** The built command, as package.json names it. */
export const bin = join(root, JSON.parse(readFileSync(join(root, 'package.json'), 'utf8')).bin.nson);

interface RunOptions {
  input?: string | Uint8Array;
  cwd?: string;
  env?: Record<string, string | undefined>;
}

/** Runs a program to its end. `bytes` is its standard output, and `stdout` the same as text. */
export function runProgram(program: string, args: string[], { input, cwd, env }: RunOptions = {}) {
  const run = spawnSync(program, args, { input, cwd, env: { ...process.env, ...env }, maxBuffer: 2 ** 28 });
  if (run.error && run.status === null) throw run.error;
  return { status: run.status, bytes: run.stdout, stdout: run.stdout.toString(), stderr: run.stderr.toString() };
}

/** Runs the built command. */
export const nson = (args: string[], options?: RunOptions) => runProgram(bin, args, options);

/** A command line for `sh` that runs the built command. */
export const commandLine = (args: string[]) =>
  [bin, ...args].map((arg) => `'${arg.replaceAll("'", "'\\''")}'`).join(' ');

/** Runs a shell line on a pseudo-terminal, through util-linux's `script`. `stdout` is all that the terminal got. */
export function onTerminal(line: string, options: RunOptions = {}) {
  const env = { TERM: 'xterm', NO_COLOR: undefined, CI: undefined, ...options.env };
  return runProgram('script', ['-qec', line, '/dev/null'], { ...options, env });
}
