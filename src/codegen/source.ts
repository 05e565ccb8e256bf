/**
 * Builds the body of one function. Only numbers, the generator's own words, names from `name` and quoted properties
 * enter the text: every other value is passed in.
 */
export class Source {
  readonly lines: string[] = [];
  /** The values that the function is given, with their names. */
  readonly given = new Map<unknown, string>();
  private readonly names = new Set<string>();

  /** Returns the line's number, for one that can be completed only later. */
  add(line: string): number {
    return this.lines.push(line) - 1;
  }

  /** A new name. `hint` must begin with a word of the emitter's own, which no variable in its fixed text has. */
  name(hint: string): string {
    const stem = hint.replace(/[^\w$]/g, '_');
    let name = stem;
    for (let number = 2; this.names.has(name); number++) name = stem + number;
    this.names.add(name);
    return name;
  }

  /** The name under which the code finds a value. */
  use(value: unknown, hint: string): string {
    if (value === null) return 'null';
    if (!this.given.has(value)) this.given.set(value, this.name(hint));
    return this.given.get(value) as string;
  }
}
