import type { BaseRpcContext } from '@nestjs/microservices';
import type { Observable } from 'rxjs';
import type { Envelope } from './envelope.js';

/** The state of a connection, as `status` and `on` of a server or a client tell it. */
export type Status = 'connected' | 'disconnected';

/** A request as a link hands it to the server. */
export interface Request {
  /** The pattern of the handler that is to answer. */
  readonly route: string;
  /** What a report names: the topic that it came on, or else the pattern. */
  readonly source?: string;
  readonly envelope: Envelope;
  /** Of the whole message. */
  readonly size: number;
  readonly context: BaseRpcContext;
  reply(bytes: Uint8Array): Promise<void>;
  /** Emits when nobody is left to read the replies. */
  readonly abandoned?: Observable<unknown>;
}

/** The server, as its link sees it. `event` and `request` throw for a message that they cannot take. */
export interface Inbox {
  readonly routes: readonly string[];
  readonly requestRoutes: readonly string[];
  readonly maxBytes: number;
  event(route: string, payload: Uint8Array, context: BaseRpcContext, source?: string): void;
  request(request: Request): void;
  report(error: unknown, source: string): void;
  status(status: Status): void;
}

/** What a server and a client both hold of their transport. */
export interface Connection {
  /** The object of the transport's own library. */
  readonly native: unknown;
  /** Sends what is still queued, then disconnects. */
  close(): Promise<void>;
}

/** All that a transport does for a server. */
export type Listen = (inbox: Inbox) => Promise<Connection>;

/** The client, as its link sees it. */
export interface Caller {
  readonly maxBytes: number;
  reply(bytes: Uint8Array): void;
  dropped(cause?: unknown): void;
}

/** A client's open connection. */
export interface ClientLink extends Connection {
  /** What a request needs besides `id` and `data` to find its handler and the way back. */
  address(route: string): { pattern: string } | { replyTo: string };
  request(route: string, envelope: Uint8Array): Promise<void>;
  event(route: string, payload: Uint8Array): Promise<void>;
}

/** All that a transport does for a client. */
export type Dial = (caller: Caller) => Promise<ClientLink>;
