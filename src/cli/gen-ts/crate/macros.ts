import { both, type Conditions, not, type Verdict } from './conditions.js';
import { metaOf } from './meta.js';
import type { Syntax } from './syntax.js';

/** The blocks of a `cfg_if!`, each with whether it is the one that is taken. */
export function branchesOf(tokens: Syntax, conditions: Conditions): [block: Syntax, isTaken: Verdict][] {
  const branches: [Syntax, Verdict][] = [];
  let noneYet: Verdict = true;
  let condition: Verdict = true;
  for (const part of tokens.parts) {
    if (part.kind === 'BracketedTokens' && part.parts.length > 0)
      condition = conditions.decide(metaOf(part.children.slice(1, -1)).list[0]);
    if (part.kind !== 'BracedTokens') continue;
    branches.push([part, both(noneYet, condition)]);
    noneYet = both(noneYet, not(condition));
    condition = true;
  }
  return branches;
}

/** What is known of the crates' macros without expanding them. */
export class Macros {
  private readonly definitions = new Map<string, string>();

  define(name: string, { text }: Syntax): void {
    this.definitions.set(name, text);
  }

  mayDerive(name: string, tokens: Syntax): boolean {
    return /\b(Des|S)erialize(_repr)?\b/.test(`${tokens.text} ${this.definitions.get(name) ?? ''}`);
  }

  /** The names after `struct` and `enum`, or else the first name given to a macro that declares a type by it. */
  typesMadeBy(name: string, { children }: Syntax): string[] {
    const names = children.filter(({ kind }) => kind === 'Identifier');
    const declared = children.filter((_, index) => /^(struct|enum)$/.test(children[index - 1]?.text ?? ''));
    const isMaker = /\b(struct|enum|type)\s+\$/.test(this.definitions.get(name) ?? '');
    return (declared.length === 0 && isMaker ? names.slice(0, 1) : declared).map(({ word }) => word);
  }
}
