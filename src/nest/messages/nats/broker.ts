import { randomUUID } from 'node:crypto';
import { EventEmitter } from 'node:events';
import {
  type ConnectionOptions,
  connect,
  headers as createHeaders,
  type MsgHdrs,
  type NatsConnection,
  NoRespondersError,
  type Subscription,
} from '@nats-io/transport-node';
import { NatsContext } from '@nestjs/microservices';
import type { Broker, Watcher } from '../broker.js';
import { checkSize } from '../envelope.js';

/** Where the NATS servers are, and how to talk to them. */
export interface NatsOptions {
  /** Such as `nats://localhost:4222`. */
  url: string | string[];
  /** Options of `@nats-io/transport-node`: credentials, TLS and so on. */
  connection?: ConnectionOptions;
}

/**
 * An event pattern whose wildcards also match the subjects of requests. NATS gives a message to one member of a queue,
 * whatever each has subscribed to, so such a pattern needs a queue apart from the requests'.
 */
const CATCHES_REQUESTS = /^(?!nson\.request\.)(>|(\*|nson)\.(>|(\*|request)\.))/;

/** Publish and subscribe through `@nats-io/transport-node`. */
export function natsBroker({ url, connection, headers }: NatsOptions & { headers?: Record<string, string> }): Broker {
  return {
    separator: '.',
    hasHeaders: true,
    async connect(watcher) {
      const once = watcher.role === 'client' && { reconnect: false };
      const nats = await connect({ maxReconnectAttempts: -1, ...connection, servers: url, ...once });
      watch(nats, watcher).catch(watcher.error);
      const open: Subscription[] = [];
      return {
        native: nats,
        close: () => nats.drain().catch(() => nats.close()),
        async subscribe(subscriptions) {
          for (const { filter, queue, receive } of subscriptions) {
            const subscription = nats.subscribe(checked(filter), {
              queue: queue && CATCHES_REQUESTS.test(filter) ? `${queue}.nson-events` : queue,
              // The message's own reply subject is ignored, since it could name any subject.
              callback(error, message) {
                if (error) return watcher.error(error);
                const context = (shown: string): NatsContext => new NatsContext([shown, message.headers]);
                receive({ topic: message.subject, bytes: message.data, context });
              },
            });
            open.push(subscription);
          }
          await nats.flush();
        },
        async stop() {
          await Promise.all(open.splice(0).map((subscription) => subscription.drain()));
        },
        async publish(subject, bytes, { headers: own, metadata, ended } = {}) {
          checkSize(bytes.length, nats.info?.max_payload ?? bytes.length);
          const options = { headers: merge(own, headers, nats.info?.headers ? metadata : undefined) };
          if (!ended) return nats.publish(checked(subject), bytes, options);
          // NATS tells a request's reply subject that nobody has subscribed, but not which request that was.
          const reply = `nson.reply.${randomUUID()}`;
          await new Promise((resolve, reject) => {
            const notices = nats.subscribe(reply, {
              callback(error, notice) {
                if (!error && notice.headers?.code === 503) reject(new NoRespondersError(subject));
              },
            });
            ended.then(() => notices.unsubscribe()).then(resolve, reject);
            nats.publish(checked(subject), bytes, { ...options, reply });
          });
        },
      };
    },
  };
}

/** Each source is NATS headers, a plain object or absent. The first that has a name gives its values. */
function merge(...sources: unknown[]): MsgHdrs | undefined {
  let merged: MsgHdrs | undefined;
  for (const source of sources as (MsgHdrs | Record<string, string> | undefined)[]) {
    if (!source) continue;
    for (const [name, values] of Symbol.iterator in source ? (source as MsgHdrs) : Object.entries(source)) {
      merged ??= createHeaders();
      if (!merged.has(name)) for (const value of [values].flat()) merged.append(name, value);
    }
  }
  return merged;
}

/** White space would end the subject within the line of the protocol. */
function checked(subject: string): string {
  if (/^\S+$/.test(subject)) return subject;
  throw new Error(`${JSON.stringify(subject)} is not a NATS subject`);
}

async function watch(nats: NatsConnection, { status, error, listeners }: Watcher): Promise<void> {
  const events = new EventEmitter().on('error', error);
  listeners.subscribe(([event, listener]) => events.on(event, listener));
  nats.closed().then((cause) => {
    if (cause) error(cause);
    status('disconnected');
  });
  for await (const change of nats.status()) {
    if (change.type === 'disconnect') status('disconnected');
    else if (change.type === 'reconnect') status('connected');
    try {
      events.emit(change.type, 'error' in change ? change.error : 'server' in change ? change.server : change);
    } catch (thrown) {
      error(thrown);
    }
  }
}
