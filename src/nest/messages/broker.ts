import { randomUUID } from 'node:crypto';
import type { BaseRpcContext, MessageHandler } from '@nestjs/microservices';
import { NsonError } from '../../errors/error.js';
import { string } from '../../layout/scalars.js';
import { checkSize, entryOf, metadataOf, readEnvelope } from './envelope.js';
import type { Caller, Dial, Inbox, Listen, Sending, ServerLink } from './link.js';

/** Where a broker is, and how to talk to it. */
export interface BrokerOptions<Connection, Url = string> {
  /** Such as `mqtt://localhost:1883`, `nats://localhost:4222` or `redis://localhost:6379`. */
  url: Url;
  /** Options of the client library: credentials, TLS and so on. */
  connection?: Connection;
}

/** One message from a broker. */
export interface Delivery {
  readonly topic: string;
  readonly bytes: Uint8Array;
  /** Nest's context object for this message, which is to show `topic`. */
  context(topic: string, metadata?: Record<string, string>): BaseRpcContext;
}

/** The topics of one method of a controller, which may have wildcards. */
export interface Subscription {
  readonly filters: string[];
  readonly queue?: string;
  readonly qos?: 0 | 1 | 2;
  /** Must be called once for a message, however many filters match it. `index` names one that does. */
  receive(delivery: Delivery, index: number): void;
}

/** An open connection to a broker. */
export interface BrokerLink extends ServerLink {
  publish(topic: string, bytes: Uint8Array, sending?: Sending): Promise<void>;
}

/** Publish and subscribe, which is all that differs between MQTT, NATS and Redis. */
export interface Broker {
  /** Envelopes travel only under these two prefixes and bare messages only outside them. */
  readonly requests: string;
  readonly replies: string;
  /** Matches the start of a pattern that says how to subscribe, and is no part of the topic. */
  readonly qualifier?: RegExp;
  /** Whether messages have headers. If not, a request's metadata goes in its envelope. */
  readonly hasHeaders: boolean;
  /** Resolves when the broker has all subscriptions. A server reconnects by itself, and a client does not. */
  connect(endpoint: Inbox | Caller, subscriptions: Subscription[]): Promise<BrokerLink>;
}

/** One level of a topic on every broker, and no wildcard: a request chooses nothing but this last level. */
const REPLY_TO = /^[\w-]{1,64}$/;

/** The patterns of one method. Nest makes a handler for each, and gives them all the same object of extras. */
type Method = { pattern: string; handler: MessageHandler }[];

function methodsOf({ handlers }: Inbox): Method[] {
  const methods: Method[] = [];
  for (const [pattern, list] of handlers) {
    for (const handler of list) {
      // A pattern repeats when two controllers inherit one method.
      const own = methods.find((method) =>
        method.every((other) => other.handler.extras === handler.extras && other.pattern !== pattern),
      );
      if (own) own.push({ pattern, handler });
      else methods.push([{ pattern, handler }]);
    }
  }
  return methods;
}

/** The server's side of a broker: it subscribes to each pattern, and to the requests for it. */
export function listenOn({ requests, replies, qualifier, connect }: Broker): Listen {
  const qualifierOf = (pattern: string): string => qualifier?.exec(pattern)?.[0] ?? '';
  const topicOf = (pattern: string): string => pattern.slice(qualifierOf(pattern).length);
  return (inbox) => {
    const methods = methodsOf(inbox);
    const answering = methods.filter(([{ handler }]) => !handler.isEventHandler);
    const byTopic = new Map(answering.flat().map((route) => [topicOf(route.pattern), route]));

    function takeEvent(method: Method, index: number, { topic, bytes, context }: Delivery): void {
      if (topic.startsWith(requests) || topic.startsWith(replies)) return;
      checkSize(bytes.length, inbox.maxBytes);
      const { pattern, handler } = method[index];
      inbox.event({ pattern, source: topic, context: context(topic) }, bytes, [handler]);
    }

    function takeRequest(method: Method, index: number, { topic, bytes, context }: Delivery): void {
      const asked = topic.slice(requests.length);
      // The handler for the very topic answers alone.
      const route = byTopic.get(asked) ?? method[index];
      if (!method.includes(route)) return;
      const envelope = readEnvelope(bytes);
      const replyTo = entryOf(envelope, 'replyTo', string);
      if (!REPLY_TO.test(replyTo)) {
        throw new NsonError('INVALID_VALUE', 'replyTo must be 1 to 64 letters, digits, - or _', { path: 'replyTo' });
      }
      inbox.request({
        pattern: route.pattern,
        source: topic,
        envelope,
        size: bytes.length,
        context: context(asked, metadataOf(envelope)),
        reply: async (answer, sending) => (await connecting).publish(replies + replyTo, answer, sending),
      });
    }

    const subscription = (prefix: string, method: Method, take: typeof takeEvent): Subscription => ({
      ...method[0].handler.extras,
      filters: method.map(({ pattern }) => qualifierOf(pattern) + prefix + topicOf(pattern)),
      receive(delivery, index) {
        try {
          take(method, index, delivery);
        } catch (thrown) {
          inbox.report(thrown, delivery.topic);
        }
      },
    });
    const connecting = connect(inbox, [
      ...methods.map((method) => subscription('', method, takeEvent)),
      ...answering.map((method) => subscription(requests, method, takeRequest)),
    ]);
    return connecting;
  };
}

/** The client's side of a broker: it takes its replies on a random topic of its own. */
export function dialThrough({ requests, replies, hasHeaders, connect }: Broker): Dial {
  return async (caller) => {
    const replyTo = randomUUID();
    const link = await connect(caller, [{ filters: [replies + replyTo], receive: ({ bytes }) => caller.reply(bytes) }]);
    return {
      ...link,
      head: (_pattern, { metadata }) => ({ replyTo, ...(metadata && !hasHeaders && { metadata }) }),
      request: (pattern, envelope, sending) => link.publish(requests + pattern, envelope, sending),
      event: link.publish,
    };
  };
}
