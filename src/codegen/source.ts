import type { Program } from './link.js';

/** The names that `body` declares more than once. */
function repeatedNames(body: string): string[] {
  const names = Array.from(body.matchAll(/\b(?:let|const) (\w+)/g), ([, name]) => name).sort();
  return [...new Set(names.filter((name, index) => name === names[index - 1]))];
}

/** Matches strings, spreads, braces, and each of `names` with its keyword, or with the `.` or `$` of another word. */
function tokensWith(names: string[]): RegExp {
  return new RegExp(
    `"(?:\\\\.|[^"\\\\])*"|'\\w*'|\\.{3}|[{}]|(let |const |[.$])?\\b(${names.join('|')})(?![\\w$:])`,
    'g',
  );
}

/**
 * Builds the body of one function. Only numbers, the generator's own words, names from `name` and quoted properties
 * enter the text: every other value is passed in.
 */
export class Source {
  protected readonly lines: string[] = [];
  /** The values that the function is given, with their names. */
  private readonly given = new Map<unknown, string>();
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

  /** The finished function. `ending` is its last statements. */
  program(name: string, parameters: string, ending: string): Program {
    const head = `function ${this.name(name)}(${parameters})`;
    return { text: `${head} { ${this.withUniqueNames(`${this.lines.join('\n')} ${ending}`)} }`, given: this.given };
  }

  /**
   * Renames each variable whose name was declared before, because Hermes gives `let` and `const` no block scope. It sees
   * only the first variable of a statement, so any other, and that of a `for` loop, needs a name from `name`.
   */
  private withUniqueNames(body: string): string {
    const repeated = repeatedNames(body);
    if (repeated.length === 0) return body;
    const outerScopes: Map<string, string>[] = [];
    let scope = new Map<string, string>();
    return body.replace(tokensWith(repeated), (token: string, before: string = '', name?: string) => {
      if (token === '{') outerScopes.push(scope);
      if (token === '}') scope = outerScopes.pop() as Map<string, string>;
      if (name === undefined || before === '.' || before === '$') return token;
      if (before) scope = new Map(scope).set(name, this.name(name));
      return before + (scope.get(name) ?? name);
    });
  }
}
