import type { BaseRpcContext, MqttRecordOptions } from '@nestjs/microservices';
import type { Observable } from 'rxjs';
import type { Envelope, Head } from './envelope.js';

/** The state of a connection, as `status` and `on` of a server or a client tell it. */
export type Status = 'connected' | 'disconnected';

/** Listeners for the events of the transport's own library: those added so far, then each new one. */
export type Listeners = Observable<[event: string, listener: (...args: unknown[]) => void]>;

/** What goes with a message besides its bytes. Each transport takes what it can carry. */
export interface Sending {
  /** From an `MqttRecord`. */
  readonly mqtt?: MqttRecordOptions;
  /** From a `NatsRecord`. */
  readonly headers?: unknown;
  /** From the client's dispatch hook. */
  readonly metadata?: Record<string, string>;
  /** Of a request: resolves when the caller waits no longer. */
  readonly ended?: Promise<void>;
}

/** A handler's pattern, with the extras of its decorator. */
export interface Route {
  readonly pattern: string;
  readonly answers: boolean;
  readonly queue?: string;
  readonly qos?: 0 | 1 | 2;
}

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
  reply(bytes: Uint8Array, sending?: Sending): Promise<void>;
  /** Emits when nobody is left to read the replies. */
  readonly abandoned?: Observable<unknown>;
}

/** The server, as its link sees it. `event` and `request` throw for a message that they cannot take. */
export interface Inbox {
  readonly routes: readonly Route[];
  readonly listeners: Listeners;
  /** Aborts when the server closes, which ends the wait for a broker. */
  readonly signal: AbortSignal;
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

/** A server's open connection. */
export interface ServerLink extends Connection {
  /** Takes no more subscribed messages or new peers. Replies still go out. */
  stop(): Promise<void>;
}

/** All that a transport does for a server. */
export type Listen = (inbox: Inbox) => Promise<ServerLink>;

/** The client, as its link sees it. */
export interface Caller {
  readonly maxBytes: number;
  readonly listeners: Listeners;
  reply(bytes: Uint8Array): void;
  dropped(cause?: unknown): void;
}

/** A client's open connection. */
export interface ClientLink extends Connection {
  /** What a request's envelope holds besides `id` and `data`, such as the way to its handler and back. */
  head(route: string, sending: Sending): Head;
  request(route: string, envelope: Uint8Array, sending: Sending): Promise<void>;
  event(route: string, payload: Uint8Array, sending: Sending): Promise<void>;
}

/** All that a transport does for a client. */
export type Dial = (caller: Caller) => Promise<ClientLink>;
