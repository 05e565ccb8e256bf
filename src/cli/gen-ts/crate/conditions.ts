import type { Place } from '../problem.js';
import type { Meta } from './meta.js';
import type { Package } from './package.js';

/** A `cfg` that the source alone does not decide, such as `unix`. */
export interface Doubt {
  readonly option: string;
  readonly place: Place;
}

export type Verdict = boolean | Doubt;

const OF_THE_BUILD = /^(unix|windows|debug_assertions|overflow_checks|panic|target_.*)$/;
const OF_TOOLS = /^(test|doc|doctest|docsrs|clippy|rustfmt|miri|fuzzing|kani|loom|coverage.*)$/;
const FAMILIES = ['unix', 'windows'];

/** What to tell of a doubt that matters. */
export function explainDoubt({ option }: Doubt): string {
  const flag = (text: string): string => `--cfg ${/^[\w=]+$/.test(text) ? text : `'${text}'`}`;
  return `it depends on cfg(${option}); say how the crate is built, with ${flag(option)} or ${flag(`!${option}`)}`;
}

/** `all` of two. */
export function both(first: Verdict, second: Verdict): Verdict {
  return first === true || second === false ? second : first;
}

/** A doubt stays one. */
export function not(verdict: Verdict): Verdict {
  return typeof verdict === 'boolean' ? !verdict : verdict;
}

/** Decides `cfg` for one package. `given` holds `name`, `name=value`, and either of them after `!`. */
export class Conditions {
  constructor(
    private readonly owner: Package,
    private readonly given: readonly string[],
  ) {}

  decide(predicate: Meta | undefined): Verdict {
    if (!predicate) return false;
    const { name, value, list, place } = predicate;
    const verdicts = list.map((part) => this.decide(part));
    if (name === 'all') return verdicts.reduce(both, true);
    if (name === 'any') return not(verdicts.map(not).reduce(both, true));
    if (name === 'not') return not(verdicts[0] ?? false);
    if (name === 'true' || name === 'false') return name === 'true';
    if (name === 'feature') return this.owner.features.has(value ?? '');

    const family = name === 'target_family' && FAMILIES.includes(value ?? '') && value;
    const option = family || (value === undefined ? name : `${name}=${value}`);
    if (this.given.includes(option)) return true;
    const rivals = FAMILIES.includes(option) ? FAMILIES : this.given.filter((other) => other.startsWith(`${name}=`));
    if ([`!${option}`, ...rivals].some((other) => this.given.includes(other))) return false;
    // Any other name is off, unless a build script may set it.
    return OF_THE_BUILD.test(name) || (this.owner.hasBuildScript && !OF_TOOLS.test(name)) ? { option, place } : false;
  }
}
