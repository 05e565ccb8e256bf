import { randomUUID } from 'node:crypto';
import type { BaseRpcContext } from '@nestjs/microservices';
import { NsonError } from '../../errors/error.js';
import { string } from '../../layout/scalars.js';
import { checkSize, entryOf, metadataOf, readEnvelope } from './envelope.js';
import type { Dial, Listen, Listeners, Route, Sending, ServerLink, Status } from './link.js';

/** One message from a broker. */
export interface Delivery {
  readonly topic: string;
  readonly bytes: Uint8Array;
  /** Nest's context object for this message, which is to show `topic`. */
  context(topic: string, metadata?: Record<string, string>): BaseRpcContext;
}

/** A topic, which may have wildcards, and who gets its messages. */
export interface Subscription extends Pick<Route, 'queue' | 'qos'> {
  readonly filter: string;
  receive(delivery: Delivery): void;
}

/** An open connection to a broker. */
export interface BrokerConnection extends ServerLink {
  /** Called once. Resolves when the broker has them all. */
  subscribe(subscriptions: readonly Subscription[]): Promise<void>;
  publish(topic: string, bytes: Uint8Array, sending?: Sending): Promise<void>;
}

/** Is told what happens to a connection. */
export interface Watcher {
  /** A server reconnects by itself. A client connects anew with its next call. */
  readonly role: 'server' | 'client';
  readonly listeners: Listeners;
  readonly signal?: AbortSignal;
  status(status: Status): void;
  error(error: unknown): void;
}

/** Publish and subscribe, which is all that differs between MQTT, NATS and Redis. */
export interface Broker {
  /** What stands between the levels of a topic. */
  readonly separator: string;
  /** Matches the start of a pattern that says how to subscribe, and is no part of the topic. */
  readonly qualifier?: RegExp;
  /** Whether messages have headers. If not, a request's metadata goes in its envelope. */
  readonly hasHeaders: boolean;
  connect(watcher: Watcher): Promise<BrokerConnection>;
}

/** One level of a topic on every broker, and no wildcard: a request chooses nothing but this last level. */
const REPLY_TO = /^[\w-]{1,64}$/;

/** Envelopes travel only under these prefixes and bare messages only outside them, so nothing is guessed from content. */
function prefixesOf({ separator }: Broker): { requests: string; replies: string } {
  return { requests: ['nson', 'request', ''].join(separator), replies: ['nson', 'reply', ''].join(separator) };
}

/** The server's side of a broker: it subscribes to each pattern, and to the requests for it. `queue` is the default. */
export function listenOn(broker: Broker, queue?: string): Listen {
  const { requests, replies } = prefixesOf(broker);
  return async (inbox) => {
    const error = (cause: unknown): void => inbox.report(cause, 'the connection');
    const { listeners, signal, status } = inbox;
    const connection = await broker.connect({ role: 'server', listeners, signal, status, error });
    const routes = inbox.routes.map((route) => ({ ...route, queue: route.queue ?? queue }));
    const split = (pattern: string): [qualifier: string, topic: string] => {
      const qualifier = broker.qualifier?.exec(pattern)?.[0] ?? '';
      return [qualifier, pattern.slice(qualifier.length)];
    };
    const answering = routes.filter(({ answers }) => answers);
    const byTopic = new Map(answering.map((route) => [split(route.pattern)[1], route]));

    function takeEvent({ pattern }: Route, { topic, bytes, context }: Delivery): void {
      if (topic.startsWith(requests) || topic.startsWith(replies)) return;
      checkSize(bytes.length, inbox.maxBytes);
      inbox.event(pattern, bytes, context(topic), topic);
    }

    function takeRequest(matched: Route, { topic, bytes, context }: Delivery): void {
      const asked = topic.slice(requests.length);
      // The handler for the very topic answers alone. It gets its own copy, unless it is in the same queue.
      const route = byTopic.get(asked) ?? matched;
      if (route !== matched && !(route.queue && route.queue === matched.queue)) return;
      const envelope = readEnvelope(bytes);
      const replyTo = entryOf(envelope, 'replyTo', string);
      if (!REPLY_TO.test(replyTo)) {
        throw new NsonError('INVALID_VALUE', 'replyTo must be 1 to 64 letters, digits, - or _', { path: 'replyTo' });
      }
      inbox.request({
        route: route.pattern,
        source: topic,
        envelope,
        size: bytes.length,
        context: context(asked, metadataOf(envelope)),
        reply: (answer, sending) => connection.publish(replies + replyTo, answer, sending),
      });
    }

    const subscription = (prefix: string, route: Route, take: typeof takeEvent): Subscription => ({
      ...route,
      filter: split(route.pattern).join(prefix),
      receive(delivery) {
        try {
          take(route, delivery);
        } catch (thrown) {
          inbox.report(thrown, delivery.topic);
        }
      },
    });
    await subscribeOrClose(connection, [
      ...routes.map((route) => subscription('', route, takeEvent)),
      ...answering.map((route) => subscription(requests, route, takeRequest)),
    ]);
    return connection;
  };
}

/** The client's side of a broker: it takes its replies on a random topic of its own. */
export function dialThrough(broker: Broker): Dial {
  const { requests, replies } = prefixesOf(broker);
  return async (caller) => {
    let lastError: unknown;
    const connection = await broker.connect({
      role: 'client',
      listeners: caller.listeners,
      status: (status) => status === 'disconnected' && caller.dropped(lastError),
      error(error) {
        lastError = error;
      },
    });
    const replyTo = randomUUID();
    await subscribeOrClose(connection, [{ filter: replies + replyTo, receive: ({ bytes }) => caller.reply(bytes) }]);
    return {
      native: connection.native,
      close: connection.close,
      head: (_route, { metadata }) => ({ replyTo, ...(metadata && !broker.hasHeaders && { metadata }) }),
      request: (route, envelope, sending) => connection.publish(requests + route, envelope, sending),
      event: connection.publish,
    };
  };
}

async function subscribeOrClose(connection: BrokerConnection, subscriptions: Subscription[]): Promise<void> {
  try {
    await connection.subscribe(subscriptions);
  } catch (thrown) {
    await connection.close();
    throw thrown;
  }
}
