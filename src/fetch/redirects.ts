/** `fetch`, for one URL and its request. */
export type Send = (url: string, init: RequestInit) => Promise<Response>;

/** The statuses that name another URL. */
export const REDIRECTS: readonly number[] = [301, 302, 303, 307, 308];

/** As in `fetch`. */
const MOST_REDIRECTS = 20;

/** Where a redirect leads, if that is within the origin of `url`. */
function targetOf({ status, headers }: Response, url: URL): URL | undefined {
  const location = REDIRECTS.includes(status) && headers.get('location');
  if (!location || !URL.canParse(location, url.href)) return undefined;
  const target = new URL(location, url);
  return target.origin === url.origin ? target : undefined;
}

const onlyReads = ({ method }: RequestInit): boolean => method === 'GET' || method === 'HEAD';

/** The request that follows a redirect, by the rules of `fetch`. */
function requestAfter(status: number, init: RequestInit): RequestInit {
  const becomesGet = status === 303 ? !onlyReads(init) : status < 303 && init.method === 'POST';
  if (!becomesGet) return init;
  const headers = new Headers(init.headers);
  headers.delete('content-type');
  return { ...init, method: 'GET', body: undefined, headers };
}

/** Follows redirects as `fetch` does, but gives back one that would take the headers to another origin. */
export async function sendWithinOrigin(send: Send, url: URL, init: RequestInit, followed = 0): Promise<Response> {
  const response = await send(url.href, { ...init, redirect: 'manual' });
  // A browser hides the target, but can itself keep a request within the page's origin. That means asking again.
  if (response.type === 'opaqueredirect' && onlyReads(init) && url.origin === globalThis.location?.origin) {
    return send(url.href, { ...init, mode: 'same-origin' }).catch((error: unknown) => {
      if (init.signal?.aborted) throw error;
      return response;
    });
  }
  const target = followed < MOST_REDIRECTS && targetOf(response, url);
  if (!target) return response;
  response.body?.cancel().catch(() => {});
  return sendWithinOrigin(send, target, requestAfter(response.status, init), followed + 1);
}
