import type { Place } from '../problem.js';
import { textOf } from './literals.js';
import type { Syntax } from './syntax.js';

/** An attribute or a part of one: `name`, `name = "value"` or `name(list)`. */
export interface Meta {
  /** A path keeps its `::`. */
  readonly name: string;
  readonly value?: string;
  readonly list: readonly Meta[];
  readonly place: Place;
}

function split(tokens: readonly Syntax[]): Syntax[][] {
  const groups: Syntax[][] = [[]];
  for (const token of tokens) {
    if (token.kind === ',') groups.push([]);
    else groups[groups.length - 1].push(token);
  }
  return groups.filter((group) => group.length > 0);
}

/** `tokens` are the children of a `MetaItem`, or what stands between two commas within one. */
export function metaOf(tokens: readonly Syntax[]): Meta {
  const end = tokens.findIndex(({ kind }) => kind === '=' || kind.endsWith('Tokens'));
  const [head, value] = end < 0 ? [] : tokens.slice(end);
  return {
    name: (end < 0 ? tokens : tokens.slice(0, end)).map(({ word }) => word).join(''),
    value: value && textOf(value),
    list: head && head.kind !== '=' ? split(head.children.slice(1, -1)).map(metaOf) : [],
    place: tokens[0].place,
  };
}
