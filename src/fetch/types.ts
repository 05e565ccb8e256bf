import type { AnyType, Infer } from '../layout/type.js';

/** A path below `baseUrl`, or its segments. Each segment is escaped, so that is the form for a user's text. */
export type Path = string | readonly (string | number | bigint)[];

type QueryValue = string | number | bigint | boolean | Date | null | undefined;

/** What a client sets for all its calls, and a call for itself. */
export interface SharedOptions {
  /** A call's headers replace the client's of the same name. */
  headers?: RequestInit['headers'];
  /** The largest answer, after decompression. Default: 64 MiB. */
  maxBytes?: number;
  /** The estimated bytes that one answer may become. The default follows its length and the heap's size. */
  maxMemory?: number;
  /** The server writes its JSON with `toJson`, so data that a bare `JSON.stringify` would mean otherwise is read too. */
  trustJson?: boolean;
}

/** The options of `createClient`. */
export interface ClientOptions extends SharedOptions {
  /** No path leads outside it. In a page it may be relative. */
  baseUrl: string | URL;
  /** Default: the global one, as it is at each call. */
  fetch?: (url: string, init: RequestInit) => Promise<Response>;
  /** With `false`, an empty answer is an error where the type needs a value, and results are never `undefined`. */
  allowEmpty?: boolean;
}

/** The options of one call. Those of `fetch`, such as `signal` and `credentials`, are passed on. */
export interface CallOptions extends SharedOptions, Omit<RequestInit, 'method' | 'body' | 'headers'> {
  /** Added to the URL, escaped. A list repeats its key, and `undefined` and `null` are left out. */
  query?: Readonly<Record<string, QueryValue | readonly QueryValue[]>> | URLSearchParams;
}

/** A method that sends no body. */
export interface Ask<Empty> {
  /** Reads the answer as `type`. */
  <Type extends AnyType>(path: Path, type: Type, init?: CallOptions): Promise<Infer<Type> | Empty>;
  /** Only checks that the call succeeded. */
  (path: Path, init?: CallOptions): Promise<void>;
}

type WithBodyType<Body> = CallOptions & { bodyType: Body };
type WithoutBodyType = CallOptions & { bodyType?: undefined };

/** A method that sends a body, as NSON. */
export interface Send<Empty> {
  /** Sends a value of `bodyType`, and reads the answer as `type`. */
  <Type extends AnyType, Body extends AnyType>(
    path: Path,
    body: NoInfer<Infer<Body>>,
    type: Type,
    init: WithBodyType<Body>,
  ): Promise<Infer<Type> | Empty>;
  /** Sends a decorated instance, an array of them, a dynamic value or nothing, and reads the answer as `type`. */
  <Type extends AnyType>(path: Path, body: unknown, type: Type, init?: WithoutBodyType): Promise<Infer<Type> | Empty>;
  /** Sends a value of `bodyType`, and only checks that the call succeeded. */
  <Body extends AnyType>(path: Path, body: NoInfer<Infer<Body>>, init: WithBodyType<Body>): Promise<void>;
  /** Sends a decorated instance, an array of them, a dynamic value or nothing, and only checks that the call succeeded. */
  (path: Path, body?: unknown, init?: WithoutBodyType): Promise<void>;
}

/** Calls one service. `Empty` is the result of an answer without a body. */
export interface Client<Empty = undefined> {
  /** `get(path, Type, init?)` */
  readonly get: Ask<Empty>;
  /** `delete(path, Type?, init?)` */
  readonly delete: Ask<Empty>;
  /** `post(path, body?, Type?, init?)` */
  readonly post: Send<Empty>;
  /** `put(path, body?, Type?, init?)` */
  readonly put: Send<Empty>;
  /** `patch(path, body?, Type?, init?)` */
  readonly patch: Send<Empty>;
  /** Gives the answer's headers. */
  readonly head: (path: Path, init?: CallOptions) => Promise<Headers>;
}
