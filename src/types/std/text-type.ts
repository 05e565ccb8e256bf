import { unfit } from '../../layout/checks.js';
import { defineType } from '../../layout/define.js';
import type { Rank, RustForm } from '../../layout/forms.js';
import type { ConvertLayout } from '../../layout/layout.js';
import { string } from '../../layout/scalars.js';
import type { NsonType } from '../../layout/type.js';

/** Checks a value, and gives what its text says. */
export type Parser<Parsed> = (value: unknown) => Parsed;

/** The parser that refuses all for which `parse` gives nothing. */
export function parser<Parsed>(expected: string, parse: (text: string) => Parsed | undefined): Parser<Parsed> {
  return (value) => {
    const parsed = typeof value === 'string' ? parse(value) : undefined;
    if (parsed === undefined) throw unfit(expected, value);
    return parsed;
  };
}

/** A Rust type that has `FromStr`, as a string. */
export interface TextType<Parsed> extends Pick<ConvertLayout, 'bound' | 'inFormat' | 'schema'> {
  readonly parse: Parser<Parsed>;
  /** Gives the one spelling that travels. Without it, the text is kept as it is. */
  readonly print?: (parsed: Parsed) => string;
  /** Its place in Rust's `Ord`. */
  readonly order: (parsed: Parsed) => Rank;
  readonly rust: RustForm;
}

/** A string that is checked both ways. */
export function textType<Parsed>({ parse, print, order, rust, ...forms }: TextType<Parsed>): NsonType<string> {
  function checked(value: unknown): unknown {
    const parsed = parse(value);
    return print ? print(parsed) : value;
  }
  return defineType({
    kind: 'convert',
    inner: string,
    to: checked,
    from: checked,
    rank: (value) => order(parse(value)),
    rust: { ...rust, literal: (value) => `"${checked(value)}".parse().unwrap()` },
    ...forms,
  });
}
