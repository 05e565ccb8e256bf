#!/usr/bin/env node
import { parseArgs } from 'node:util';
import { version } from '../../package.json';
import type { Command, OptionTable, Values } from './command.js';
import { commands } from './commands.js';
import { messageOf, UsageError } from './errors.js';
import { commandHelp, generalHelp } from './help.js';
import { flush, write } from './output.js';
import { printable } from './printable.js';
import { clearProgress } from './progress.js';

function parse(args: string[], options: OptionTable): { values: Values<OptionTable>; positionals: string[] } {
  try {
    return parseArgs({ args, options, allowPositionals: true }) as ReturnType<typeof parse>;
  } catch (thrown) {
    throw new UsageError(messageOf(thrown).replace(/\. To specify a positional.*/s, ''));
  }
}

function runCommand(command: Command, args: string[]): Promise<void> {
  const options: OptionTable = { ...command.options, help: { type: 'boolean', short: 'h', help: 'show this help' } };
  const { values, positionals } = parse(args, options);
  if (values.help) return write(commandHelp(command, options));
  if (!command.operands && positionals.length > 1) {
    throw new UsageError(`expected one file, found ${positionals.length}; the result goes to standard output`);
  }
  return command.run(values, positionals);
}

function run([name, ...args]: string[]): Promise<void> {
  const command = commands.find((candidate) => candidate.name === name);
  if (command) return runCommand(command, args);
  if (name === 'help' && args.length > 0) return run([args[0], '--help']);
  if (['--help', '-h', 'help'].includes(name)) return write(generalHelp(commands));
  if (['--version', '-v', '-V'].includes(name)) return write(`${version}\n`);
  const problem = name === undefined ? 'no command' : `unknown command '${name}'`;
  throw new UsageError(`${problem}; the commands are ${commands.map((known) => known.name).join(', ')}`);
}

/** Exits rather than waits: a schema's module may have left a timer or a connection open. */
function exit(message?: string, code = Number(process.exitCode ?? 0)): void {
  clearProgress();
  process.stderr.write(message === undefined ? '' : `nson: ${printable(message)}\n`, () => process.exit(code));
}

async function main(args: string[]): Promise<void> {
  process.stdout.on('error', (error: NodeJS.ErrnoException) =>
    error.code === 'EPIPE' ? exit() : exit(`cannot write the output: ${error.message}`, 1),
  );
  try {
    await run(args);
    await flush();
    exit();
  } catch (thrown) {
    await flush();
    const topic = commands.some(({ name }) => name === args[0]) ? `${args[0]} ` : '';
    if (thrown instanceof UsageError) exit(`${thrown.message}\nSee 'nson ${topic}--help'.`, 2);
    else exit(messageOf(thrown), 1);
  }
}

void main(process.argv.slice(2));
