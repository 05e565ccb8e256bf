import type { Program } from './link.js';

/** A string, a spread, a property, a brace, or a word. A word has the keyword that declares it, or the colon of a key. */
const TOKEN = /"(?:\\.|[^"\\])*"|'\w*'|\.\.\.|\.[\w$]+|[{}]|(\(?(?:let|const) )?([\w$]+:?)/g;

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
   * the first variable of a statement only. Any other variable, such as that of a `for` loop, needs a name from `name`.
   */
  private withUniqueNames(body: string): string {
    const declared = new Set<string>();
    const outerScopes: Map<string, string>[] = [];
    let renamed = new Map<string, string>();
    return body.replace(TOKEN, (token: string, keyword: string = '', word?: string) => {
      if (token === '{') outerScopes.push(renamed);
      if (token === '}') renamed = outerScopes.pop() as Map<string, string>;
      if (word === undefined || keyword.startsWith('(')) return token;
      if (keyword) {
        if (declared.has(word)) renamed = new Map(renamed).set(word, this.name(word));
        declared.add(word);
        this.names.add(word);
      }
      return keyword + (renamed.get(word) ?? word);
    });
  }
}
