import { randomUUID } from 'node:crypto';
import type { BaseRpcContext } from '@nestjs/microservices';
import { NsonError } from '../../errors.js';
import { string } from '../../layout/scalars.js';
import { checkSize, entryOf, readEnvelope } from './envelope.js';
import type { Connection, Dial, Listen, Status } from './link.js';

/** One message from a broker. */
export interface Delivery {
  readonly topic: string;
  readonly bytes: Uint8Array;
  /** Nest's context object for this message, which is to show `topic`. */
  context(topic: string): BaseRpcContext;
}

/** A topic, which may have wildcards, and who gets its messages. */
export interface Subscription {
  readonly filter: string;
  receive(delivery: Delivery): void;
}

/** An open connection to a broker. */
export interface BrokerConnection extends Connection {
  /** Called once. Resolves when the broker has them all. */
  subscribe(subscriptions: readonly Subscription[]): Promise<void>;
  publish(topic: string, bytes: Uint8Array): Promise<void>;
}

/** Is told what happens to a connection. */
export interface Watcher {
  /** A server reconnects by itself. A client connects anew with its next call. */
  readonly role: 'server' | 'client';
  status(status: Status): void;
  error(error: unknown): void;
}

/** Publish and subscribe, which is all that differs between MQTT, NATS and Redis. */
export interface Broker {
  /** What stands between the levels of a topic. */
  readonly separator: string;
  connect(watcher: Watcher): Promise<BrokerConnection>;
}

/** One level of a topic on every broker, and no wildcard: a request chooses nothing but this last level. */
const REPLY_TO = /^[\w-]{1,64}$/;

/** Envelopes travel only under these prefixes and bare messages only outside them, so nothing is guessed from content. */
function prefixesOf({ separator }: Broker): { requests: string; replies: string } {
  return { requests: ['nson', 'request', ''].join(separator), replies: ['nson', 'reply', ''].join(separator) };
}

/** The server's side of a broker: it subscribes to each pattern, and to the requests for it. */
export function listenOn(broker: Broker): Listen {
  const { requests, replies } = prefixesOf(broker);
  return async (inbox) => {
    const error = (cause: unknown): void => inbox.report(cause, 'the connection');
    const connection = await broker.connect({ role: 'server', status: inbox.status, error });

    function takeEvent(route: string, { topic, bytes, context }: Delivery): void {
      if (topic.startsWith(requests) || topic.startsWith(replies)) return;
      checkSize(bytes.length, inbox.maxBytes);
      inbox.event(route, bytes, context(topic), topic);
    }

    function takeRequest(route: string, { topic, bytes, context }: Delivery): void {
      const envelope = readEnvelope(bytes);
      const replyTo = entryOf(envelope, 'replyTo', string);
      if (!REPLY_TO.test(replyTo)) {
        throw new NsonError('INVALID_VALUE', 'replyTo must be 1 to 64 letters, digits, - or _', { path: 'replyTo' });
      }
      const reply = (answer: Uint8Array): Promise<void> => connection.publish(replies + replyTo, answer);
      const asked = context(topic.slice(requests.length));
      inbox.request({ route, source: topic, envelope, size: bytes.length, context: asked, reply });
    }

    const subscription = (prefix: string, route: string, take: typeof takeEvent): Subscription => ({
      filter: prefix + route,
      receive(delivery) {
        try {
          take(route, delivery);
        } catch (thrown) {
          inbox.report(thrown, delivery.topic);
        }
      },
    });
    await subscribeOrClose(connection, [
      ...inbox.routes.map((route) => subscription('', route, takeEvent)),
      ...inbox.requestRoutes.map((route) => subscription(requests, route, takeRequest)),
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
      address: () => ({ replyTo }),
      request: (route, envelope) => connection.publish(requests + route, envelope),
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
