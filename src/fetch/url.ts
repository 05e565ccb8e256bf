import { builtInName } from '../errors/brand.js';
import { invalid } from '../errors/fault.js';
import { wellFormed } from '../wire/well-formed.js';
import type { CallOptions, Path } from './types.js';

const AS_SEGMENTS = "pass a user's text as a segment, as in ['users', name], or in init.query";

/** Another origin, or a character that the URL parser drops or reads as a slash. */
const NO_PATH = /^\s*([a-z][a-z\d+.-]*:)?\/\/|#|^[^?]*\\|\p{Cc}/iu;

/** `.` or `..`, also behind escapes that a proxy may undo, and before the `;` at which some servers end a segment. */
const DOTS = /(^|\/|%2f|%5c)(\.|%2e){1,2} *($|[/;]|%2f|%5c)/i;

function parseBase(baseUrl: string | URL): URL {
  try {
    if (typeof baseUrl !== 'string' || /^[a-z][a-z\d+.-]*:\/\//i.test(baseUrl)) return new URL(baseUrl);
    const url = new URL(baseUrl, globalThis.document?.baseURI ?? globalThis.location.href);
    if (url.host) return url;
  } catch {
    // The remedy is the same for every cause.
  }
  throw invalid('a URL as baseUrl', baseUrl, 'outside a page it must begin with http:// or https://');
}

function escapeSegment(segment: unknown): string {
  const isText = typeof segment === 'string' && segment !== '';
  if (isText || typeof segment === 'bigint' || Number.isFinite(segment)) {
    return encodeURIComponent(wellFormed(String(segment)));
  }
  // An empty one would name the collection instead of one member.
  throw invalid('a number or some text as a segment of the path', segment);
}

function queryText(value: unknown): string {
  if (builtInName(value) === 'Date' && !Number.isNaN(Number(value))) return (value as Date).toISOString();
  if (Object(value) === value) throw invalid('text, a number, a boolean or a date in the query', value);
  return String(value);
}

function escapeQuery(query: NonNullable<CallOptions['query']>): string {
  const entries = Symbol.iterator in query ? [...(query as URLSearchParams)] : Object.entries(query);
  const pairs = entries.flatMap(([key, values]) =>
    [values].flat().flatMap((value) => (value === undefined || value === null ? [] : [[key, queryText(value)]])),
  );
  return String(new URLSearchParams(pairs));
}

/** The URL of a call, which has the origin of `baseUrl` and lies within its path. */
export function urlFor(baseUrl: string | URL, path: Path, query: CallOptions['query']): URL {
  const text: unknown = Array.isArray(path) ? Array.from(path, escapeSegment).join('/') : path;
  if (typeof text !== 'string' || NO_PATH.test(text)) throw invalid('a path below baseUrl', text, AS_SEGMENTS);
  const [below] = text.split('?', 1);
  if (DOTS.test(below)) throw invalid('a path without . or .. in it', below, 'such text can go in init.query');

  const url = parseBase(baseUrl);
  if (below) url.pathname = `${url.pathname.replace(/\/$/, '')}/${below.replace(/^\//, '')}`;
  const queries = [url.search.slice(1), text.slice(below.length + 1), query && escapeQuery(query)];
  url.search = queries.filter(Boolean).join('&');
  return url;
}
