import type { BaseRpcContext, MessageHandler, MqttRecordOptions } from '@nestjs/microservices';
import { MqttRecord, NatsRecord } from '@nestjs/microservices';
import type { Observable, Subject } from 'rxjs';
import type { Envelope, Head } from './envelope.js';

/** The state of a connection, as `status` and `on` of a server or a client tell it. */
export type Status = 'connected' | 'disconnected';

/** A callback for an event of the transport's own library. */
export type Listener = [event: string, callback: (...args: unknown[]) => void];

/** Subscribes a listener to the status if it names one, and else hands it to the transport. */
export function addListener(status: Observable<Status>, native: Subject<Listener>, [event, callback]: Listener): void {
  if (event === 'connected' || event === 'disconnected') status.subscribe((now) => now === event && callback());
  else native.next([event, callback]);
}

/** What goes with a message besides its bytes. Each transport takes what it can carry. */
export interface Sending {
  readonly mqtt?: MqttRecordOptions;
  readonly headers?: unknown;
  /** From the client's dispatch hook. */
  readonly metadata?: Record<string, string>;
  /** Of a request: resolves when the caller waits no longer. */
  readonly ended?: Promise<unknown>;
}

/** Splits a record of Nest's builders into its data and how that is to be sent. Any other value is all data. */
export function openRecord(value: unknown): [data: unknown, sending: Sending] {
  if (value instanceof MqttRecord) return [value.data, { mqtt: value.options }];
  if (value instanceof NatsRecord) return [value.data, { headers: value.headers }];
  return [value, {}];
}

/** A server or a client, as its link sees it. */
export interface Endpoint {
  readonly maxBytes: number;
  /** The listeners added so far, then each new one. */
  readonly listeners: Observable<Listener>;
  status(status: Status): void;
  report(error: unknown, source?: string): void;
}

/** A message as a link hands it to the server. */
export interface Incoming {
  readonly pattern: string;
  /** What a report names: the topic that the message came on, or else the pattern. */
  readonly source: string;
  readonly context: BaseRpcContext;
}

/** A message that is to be answered. */
export interface Request extends Incoming {
  readonly envelope: Envelope;
  /** Of the whole message. */
  readonly size: number;
  reply(bytes: Uint8Array, sending?: Sending): Promise<void>;
  /** Emits when nobody is left to read the replies. */
  readonly abandoned?: Observable<unknown>;
}

/** The server. `event` and `request` throw for a bad message, or else resolve when its handling has ended. */
export interface Inbox extends Endpoint {
  /** The handlers of each pattern. */
  readonly handlers: ReadonlyMap<string, MessageHandler[]>;
  /** Aborts when the server closes, which ends the wait for a broker. */
  readonly signal: AbortSignal;
  event(event: Incoming, payload: Uint8Array, handlers: MessageHandler[] | undefined): Promise<unknown>;
  request(request: Request): Promise<unknown>;
}

/** The client. */
export interface Caller extends Endpoint {
  reply(bytes: Uint8Array): void;
}

/** A server's open connection. */
export interface ServerLink {
  /** The object of the transport's own library. */
  readonly native: unknown;
  /** Takes no more subscribed messages or new peers. Replies still go out. */
  stop(): Promise<unknown>;
  /** Sends what is still queued, then disconnects. */
  close(): Promise<unknown>;
}

/** A client's open connection. */
export interface ClientLink extends Omit<ServerLink, 'stop'> {
  /** What a request's envelope holds besides `id` and `data`, such as the way to its handler and back. */
  head(pattern: string, sending: Sending): Head;
  request(pattern: string, envelope: Uint8Array, sending: Sending): Promise<void>;
  event(pattern: string, payload: Uint8Array, sending: Sending): Promise<void>;
}

/** All that a transport does for a server. */
export type Listen = (inbox: Inbox) => Promise<ServerLink>;

/** All that a transport does for a client. */
export type Dial = (caller: Caller) => Promise<ClientLink>;
