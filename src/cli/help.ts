import type { Command, OptionTable } from './command.js';
import { FORMAT_NAMES } from './formats.js';

const FOOTER = `Formats: ${FORMAT_NAMES}
Exit codes: 0 done, 1 the input or the schema cannot be used, 2 the command line is wrong
`;

function columns(rows: readonly string[][]): string {
  const width = Math.max(...rows.map(([left]) => left.length));
  return rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}`).join('\n');
}

const examples = (lines: readonly string[]): string => `Examples:\n${lines.map((line) => `  ${line}`).join('\n')}`;

/** The text of `nson --help`. */
export function generalHelp(commands: readonly Command[]): string {
  return [
    'Usage: nson COMMAND [OPTIONS] [FILE]\n       nson COMMAND --help\n       nson --version',
    'A command reads FILE or standard input, and writes to standard output.',
    `Commands:\n${columns(commands.map(({ name, summary }) => [name, summary]))}`,
    examples(commands.map((command) => command.examples[0])),
    FOOTER,
  ].join('\n\n');
}

/** The text of `nson COMMAND --help`. */
export function commandHelp(command: Command, options: OptionTable): string {
  const rows = Object.entries(options).map(([name, { short, value, help }]) => [
    `${short ? `-${short},` : '   '} --${name}${value ? ` ${value}` : ''}`,
    help,
  ]);
  return [
    `Usage: nson ${command.name} [OPTIONS] ${command.operands ?? '[FILE]'}`,
    command.help,
    `Options:\n${columns(rows)}`,
    examples(command.examples),
    FOOTER,
  ].join('\n\n');
}
