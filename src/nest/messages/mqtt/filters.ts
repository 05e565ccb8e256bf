import { NsonError } from '../../../errors/error.js';

/** The start of a shared subscription, whose messages each go to one member of its group. */
export const SHARED: RegExp = /^\$share\/[^/]+\//;

const groupOf = (filter: string): string => SHARED.exec(filter)?.[0] ?? '';
const levelsOf = (filter: string): string[] => filter.replace(SHARED, '').split('/');

/** If some topic matches both, the narrowest filter that includes both. Either may be a topic itself. */
export function union(one: string, other: string): string | undefined {
  const [left, right] = [levelsOf(one), levelsOf(other)];
  // A wildcard at the start does not match a topic such as $SYS/load.
  if (left[0].startsWith('$') !== right[0].startsWith('$')) return undefined;
  const levels: string[] = [];
  for (let index = 0; index < Math.max(left.length, right.length); index++) {
    const pair = [left.at(index), right.at(index)];
    if (pair.includes('#')) return [...levels, '#'].join('/');
    if (pair.includes(undefined) || (pair[0] !== pair[1] && !pair.includes('+'))) return undefined;
    levels.push(pair.includes('+') ? '+' : left[index]);
  }
  return levels.join('/');
}

/**
 * Replaces the filters that overlap with their union. A broker may send one copy of a message for each filter
 * that matches, or one in all, and a copy does not say which filter it is for.
 */
export function disjoint(filters: string[]): string[] {
  for (const [index, filter] of filters.entries()) {
    const other = filters.slice(index + 1).find((later) => union(filter, later) !== undefined);
    if (other === undefined) continue;
    if (groupOf(filter) !== groupOf(other)) {
      const reason = `${filter} and ${other} overlap but are not shared alike, so a handler could run twice for a message`;
      const remedy = 'Start the overlapping patterns with the same $share/GROUP/, or move one to another application';
      throw new NsonError('INVALID_VALUE', `${reason}. ${remedy}`);
    }
    const rest = filters.filter((each) => each !== filter && each !== other);
    return disjoint([groupOf(filter) + union(filter, other), ...rest]);
  }
  return filters;
}
