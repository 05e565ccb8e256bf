import { relative } from 'node:path';

/** A line of a file. */
export interface Place {
  readonly file: string;
  readonly line: number;
}

/** As editors and terminals link it. */
export function where({ file, line }: Place): string {
  const near = relative('.', file);
  return `${near.startsWith('..') ? file : near}:${line}`;
}

/** What a piece of work has to tell. A problem stops the module from being written, and a warning does not. */
export class Report {
  readonly problems = new Set<string>();
  readonly warnings = new Set<string>();

  problem(place: Place, text: string): void {
    this.problems.add(`${where(place)}: ${text}`);
  }

  warning(place: Place, text: string): void {
    this.warnings.add(`${where(place)}: ${text}`);
  }

  add(other: Report): void {
    for (const problem of other.problems) this.problems.add(problem);
    for (const warning of other.warnings) this.warnings.add(warning);
  }
}
