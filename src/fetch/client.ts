import { JSON_TYPE, NSON_TYPE } from '../api/media-types.js';
import { settingsFrom } from '../api/options.js';
import { ownTypeOf } from '../api/own-type.js';
import { serialize } from '../api/serialize.js';
import { typeOf } from '../api/type-of.js';
import { shorten } from '../errors/describe.js';
import { Fault, reporting } from '../errors/fault.js';
import { planOf } from '../json/plan.js';
import { checkOptions } from '../layout/option-names.js';
import { unit } from '../layout/scalars.js';
import type { AnyType } from '../layout/type.js';
import { array } from '../types/array.js';
import { readAnswer } from './answer.js';
import { mergeHeaders } from './headers.js';
import { type Send, sendWithinOrigin } from './redirects.js';
import type { CallOptions, Client, ClientOptions, Path } from './types.js';
import { urlFor } from './url.js';

type Init = CallOptions & { bodyType?: AnyType };

/** The arguments after the path and the body. The type may be left out. */
type Rest = [type?: AnyType | Init, init?: Init];

const SHARED_OPTIONS = ['headers', 'maxBytes', 'maxMemory', 'trustJson'];

/** Ours, then those of the standard `fetch`, then those that Node, Next.js, Cloudflare, Deno and Bun add to it. */
const CALL_OPTIONS = [
  ...[...SHARED_OPTIONS, 'query', 'bodyType'],
  ...'signal credentials redirect cache mode referrer referrerPolicy integrity keepalive priority window'.split(' '),
  ...'duplex dispatcher agent next cf client proxy tls unix decompress verbose'.split(' '),
];

const ACCEPT = `${NSON_TYPE}, ${JSON_TYPE};q=0.9`;

function typeAndInit([first, init]: Rest): [AnyType | undefined, Init] {
  const isInit = typeof first === 'object' && first !== null && !('~nson' in first) && init === undefined;
  return isInit ? [undefined, first] : [first as AnyType | undefined, init ?? {}];
}

function typeOfBody(body: unknown): AnyType {
  if (!Array.isArray(body) && Object.getPrototypeOf(body) !== Object.prototype) return typeOf(body);
  // An empty array has the same bytes whatever its items are.
  const type = Array.isArray(body) && body.length === 0 ? array(unit) : ownTypeOf(body);
  if (type) return type;
  throw new Fault('INVALID_SCHEMA', 'the type of the body is not known; pass it in init, as in { bodyType: Reading }');
}

function encodeBody(body: unknown, bodyType: AnyType | undefined): Uint8Array<ArrayBuffer> | undefined {
  if (!bodyType && (body === undefined || body === null)) return undefined;
  return serialize(body, { type: bodyType ?? reporting(() => typeOfBody(body)) });
}

async function call(client: ClientOptions, method: string, path: Path, value: unknown, rest: Rest): Promise<unknown> {
  const [type, init] = typeAndInit(rest);
  checkOptions(init, CALL_OPTIONS);
  const {
    query,
    bodyType,
    maxBytes = client.maxBytes,
    maxMemory = client.maxMemory,
    trustJson = client.trustJson ?? false,
    ...passedOn
  } = init;
  // Every mistake of the caller's shows before the server acts.
  const limits = settingsFrom({ maxBytes, maxMemory });
  if (type) reporting(() => planOf(type));
  const url = reporting(() => urlFor(client.baseUrl, path, query));
  const headers = reporting(() => mergeHeaders(client.headers, init.headers));
  const body = encodeBody(value, bodyType);

  // `fetch` would hand a header such as an API key to whichever origin a redirect names. That of Node 20 also fails
  // to send bytes a second time.
  const needsCare = [...headers].length > 0 || (body !== undefined && !globalThis.location);
  const keepsOrigin = needsCare && init.redirect === undefined;
  if (!headers.has('accept')) headers.set('accept', ACCEPT);
  if (body) headers.set('content-type', NSON_TYPE);
  // Browsers and workerd refuse to run `fetch` as a method of any other object.
  const send: Send = async (href, request) => (client.fetch ?? fetch).call(globalThis, href, request);
  const request = { ...passedOn, method, headers, body };
  const response = await (keepsOrigin ? sendWithinOrigin(send, url, request) : send(url.href, request));
  const result = await readAnswer(response, {
    label: `${method} ${shorten(url.pathname, 120)}`,
    type,
    limits: { maxBytes: limits.maxBytes, maxMemory: limits.maxMemory },
    signal: init.signal,
    allowEmpty: client.allowEmpty ?? true,
    trustJson,
  });
  return method === 'HEAD' ? response.headers : result;
}

/** A client whose results are never `undefined`: an empty answer is an error where the type needs a value. */
export function createClient(options: ClientOptions & { allowEmpty: false }): Client<never>;
/** A client for one service. It sends NSON, asks for NSON, and also reads JSON. */
export function createClient(options: ClientOptions): Client;
export function createClient(options: ClientOptions): Client {
  checkOptions(options, ['baseUrl', 'fetch', 'allowEmpty', ...SHARED_OPTIONS]);
  const ask =
    (method: string) =>
    (path: Path, ...rest: Rest) =>
      call(options, method, path, undefined, rest);
  const send =
    (method: string) =>
    (path: Path, body?: unknown, ...rest: Rest) =>
      call(options, method, path, body, rest);
  return {
    get: ask('GET'),
    delete: ask('DELETE'),
    head: ask('HEAD'),
    post: send('POST'),
    put: send('PUT'),
    patch: send('PATCH'),
  } as Client;
}
