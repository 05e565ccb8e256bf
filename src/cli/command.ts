/** An option, as `parseArgs` takes it, with its line in the help. */
export interface Option {
  readonly type: 'string' | 'boolean';
  readonly short?: string;
  readonly multiple?: boolean;
  /** What the help calls the option's value, such as `NAME`. */
  readonly value?: string;
  readonly help: string;
}

/** Options by their long names. */
export type OptionTable = Readonly<Record<string, Option>>;

type ValueOf<O extends Option> = O['type'] extends 'boolean'
  ? boolean
  : O extends { multiple: true }
    ? string[]
    : string;

/** The options that were given, by name. */
export type Values<Table extends OptionTable> = { readonly [Name in keyof Table]?: ValueOf<Table[Name]> };

/** One subcommand of `nson`. */
export interface Command<Table extends OptionTable = OptionTable> {
  readonly name: string;
  readonly summary: string;
  /** What follows the options in the usage line. Without it, the command takes at most one `FILE`. */
  readonly operands?: string;
  /** The help between the usage line and the options. */
  readonly help: string;
  /** Whole command lines. */
  readonly examples: readonly string[];
  readonly options: Table;
  /** Throws to fail: the message goes to standard error. */
  run(values: Values<Table>, operands: readonly string[]): Promise<void>;
}

/** Gives `run` the types of its options. */
export function defineCommand<const Table extends OptionTable>(command: Command<Table>): Command {
  return command as unknown as Command;
}
