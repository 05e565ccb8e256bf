import { UsageError } from '../errors.js';
import type { Imported } from './print/code.js';
import { identifier } from './print/text.js';

/** The twins that `--twin NAME=MODULE#EXPORT` names. */
export class OwnTwins {
  private readonly twins = new Map<string, Imported>();
  private readonly used = new Set<string>();

  constructor(options: readonly string[]) {
    for (const option of options) {
      const [, path, from, name] = /^([^=]+)=(.+)#([^#]+)$/.exec(option) ?? [];
      if (name === undefined || identifier(name) !== name)
        throw new UsageError(
          `expected --twin NAME=MODULE#EXPORT, as in --twin hashes::Hash=./twins.js#hash, found '${option}'`,
        );
      this.twins.set(path, { kind: 'import', from, name });
    }
  }

  /** A name stands for every path that ends with it. The longest such name wins. */
  find(path: readonly string[]): Imported | undefined {
    const endings = path.map((_, index) => path.slice(index).join('::'));
    const name = [...endings.slice(0, 1), `crate::${endings[1]}`, ...endings].find((ending) => this.twins.has(ending));
    if (name === undefined) return undefined;
    this.used.add(name);
    return this.twins.get(name);
  }

  get unused(): string[] {
    return [...this.twins.keys()].filter((name) => !this.used.has(name));
  }
}
