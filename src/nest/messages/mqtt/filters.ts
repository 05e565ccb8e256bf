/** The start of a shared subscription, whose messages each go to one member of its group. */
export const SHARED: RegExp = /^\$share\/[^/]+\//;

/** Whether `filter` takes all that `topic` stands for, which may itself be a filter. */
export function covers(filter: string, topic: string): boolean {
  const wanted = filter.replace(SHARED, '').split('/');
  const levels = topic.replace(SHARED, '').split('/');
  if (levels[0].startsWith('$') && (wanted[0] === '#' || wanted[0] === '+')) return false;
  for (const [index, level] of wanted.entries()) {
    if (level === '#') return true;
    if (index >= levels.length || levels[index] === '#') return false;
    if (level !== '+' && level !== levels[index]) return false;
  }
  return wanted.length === levels.length;
}

/** Leaves out each filter that another includes, because a broker may send one copy for every filter that matches. */
export function widest(filters: readonly string[]): string[] {
  const distinct = [...new Set(filters)];
  const unshared = distinct.filter((filter) => !SHARED.test(filter));
  return distinct.filter((filter) => !unshared.some((other) => other !== filter && covers(other, filter)));
}
