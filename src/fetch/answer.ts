import { dynamic, toPlain } from '../api/dynamic/index.js';
import { isJsonType, mediaTypeOf, NSON_TYPE } from '../api/media-types.js';
import type { Settings } from '../api/options.js';
import { deserialize } from '../api/serialize.js';
import { quote, shorten } from '../errors/describe.js';
import { Fault, reporting, toError } from '../errors/fault.js';
import { fromJson } from '../json/calls.js';
import { layoutOf } from '../layout/resolve.js';
import { scalarNameOf } from '../layout/scalars.js';
import type { AnyType } from '../layout/type.js';
import { tooLarge } from '../wire/limits.js';
import { type Received, receive } from './body.js';
import { fromUnknownJson } from './doubts.js';
import { NsonHttpError } from './error.js';
import { REDIRECTS } from './redirects.js';

/** What a call wants of its answer. */
export interface Expectation {
  /** The method and the path, for messages. */
  readonly label: string;
  readonly type: AnyType | undefined;
  readonly limits: Pick<Settings, 'maxBytes' | 'maxMemory'>;
  readonly signal: AbortSignal | null | undefined;
  readonly allowEmpty: boolean;
  readonly trustJson: boolean;
}

/** The most that is kept of a body which is not the result. */
const ERROR_BYTES = 1024 * 1024;
const NOTHING: Received = { bytes: /* @__PURE__ */ new Uint8Array(), isCut: false };

const textOf = (bytes: Uint8Array): string => new TextDecoder().decode(bytes);
const shown = (text: string): string => quote(shorten(text, 160));

function parseJson(bytes: Uint8Array): unknown {
  try {
    return JSON.parse(new TextDecoder('utf-8', { fatal: true }).decode(bytes));
  } catch {
    // The runtime's own error has the server's text in it, unescaped.
    throw new Fault('MALFORMED', `the answer is labelled as JSON, but is ${shown(textOf(bytes))}`);
  }
}

function errorBody({ bytes, isCut }: Received, mediaType: string, { limits }: Expectation): unknown {
  if (bytes.length === 0) return undefined;
  try {
    if (!isCut && mediaType === NSON_TYPE) return toPlain(deserialize(dynamic, bytes, limits));
    if (!isCut && isJsonType(mediaType)) return parseJson(bytes);
  } catch {
    // The status matters more than a damaged body, which is given as text.
  }
  return textOf(bytes);
}

/** What the server says: a page's title, the `message` of Nest's errors, or the text itself. */
function gistOf(body: unknown): string {
  if (typeof body === 'string') return /<title>([^<]{1,200})</i.exec(body)?.[1] ?? body;
  const messages = [(body as { message?: unknown } | undefined)?.message].flat();
  return messages.filter((message) => typeof message === 'string').join('; ');
}

function httpError({ status, headers }: Response, body: unknown, { label }: Expectation, problem = ''): NsonHttpError {
  const gist = gistOf(body);
  const message = `${label} gave status ${status}${problem}${gist && `: ${shown(gist)}`}`;
  return new NsonHttpError(message, { status, body, headers });
}

/** Nest sends no body for `null` either, so a type that has null gets it. */
function emptyResult(response: Response, expected: Expectation): null | undefined {
  const { type, allowEmpty } = expected;
  if (!type) return undefined;
  if (reporting(() => layoutOf(type).kind === 'option' || scalarNameOf(type) === 'unit')) return null;
  if (allowEmpty) return undefined;
  throw httpError(response, undefined, expected, ' with no body; use option(...) to allow that');
}

/** The result of a call, or its error. It leaves no body open. */
export async function readAnswer(response: Response, expected: Expectation): Promise<unknown> {
  const { type, limits, signal, trustJson } = expected;
  const mediaType = mediaTypeOf(response.headers.get('content-type'));
  const isData = mediaType === NSON_TYPE || isJsonType(mediaType);
  const limit = response.ok && isData ? limits.maxBytes : Math.min(limits.maxBytes, ERROR_BYTES);
  const received = await receive(response, limit).catch((error: unknown) => {
    if (response.ok || signal?.aborted) throw error;
    return NOTHING;
  });
  const { bytes, isCut } = received;

  if (!response.ok) {
    const isRedirect = response.type === 'opaqueredirect' || REDIRECTS.includes(response.status);
    const problem = isRedirect
      ? ", a redirect; with redirect: 'follow', the call and its headers go wherever it leads"
      : '';
    throw httpError(response, errorBody(received, mediaType, expected), expected, problem);
  }
  if (bytes.length === 0 && !isCut) return emptyResult(response, expected);
  if (!isData) {
    const text = textOf(bytes);
    // Express labels every string as HTML, also the 'done' of a handler whose result nobody wants.
    if (!type && !/^\s*</.test(text) && !/<(html|body|form|script|meta)\b/i.test(text)) return undefined;
    throw httpError(response, text, expected, ` with ${shown(mediaType)} instead of NSON or JSON`);
  }
  if (isCut) throw toError(tooLarge(limit));
  if (!type) return undefined;
  if (mediaType === NSON_TYPE) return deserialize(type, bytes, limits);
  const data = reporting(() => parseJson(bytes));
  return (trustJson ? fromJson : fromUnknownJson)(type, data, { maxMemory: limits.maxMemory });
}
