import { brand } from '../errors/brand.js';

/** The server refused a call, or something else answered in its place, such as a proxy with a page. */
export class NsonHttpError extends Error {
  /** Always `'NsonHttpError'`. */
  override readonly name: string = 'NsonHttpError';
  /** The HTTP status. A browser shows 0 for a redirect that is not followed. */
  readonly status: number;
  /** Plain data for JSON and NSON, else text, of which the first MiB is kept. `undefined` if there is none. */
  readonly body: unknown;
  /** The answer's headers, such as `Retry-After`. */
  declare readonly headers: Headers;

  constructor(message: string, details: { status: number; body?: unknown; headers?: Headers }) {
    super(message);
    this.status = details.status;
    this.body = details.body;
    // They may hold cookies, which a logged error must not show.
    Object.defineProperty(this, 'headers', { value: details.headers ?? new Headers() });
  }
}
brand(NsonHttpError, 'NsonHttpError');
