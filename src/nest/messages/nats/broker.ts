import { type ConnectionOptions, connect, type NatsConnection } from '@nats-io/transport-node';
import { NatsContext } from '@nestjs/microservices';
import type { Broker, Watcher } from '../broker.js';

/** Where the NATS servers are, and how to talk to them. */
export interface NatsOptions {
  /** Such as `nats://localhost:4222`. */
  url: string | string[];
  /** Options of `@nats-io/transport-node`: credentials, TLS and so on. */
  connection?: ConnectionOptions;
}

/** Publish and subscribe through `@nats-io/transport-node`. */
export function natsBroker({ url, connection, queue }: NatsOptions & { queue?: string }): Broker {
  return {
    separator: '.',
    async connect(watcher) {
      const once = watcher.role === 'client' && { reconnect: false };
      const nats = await connect({ maxReconnectAttempts: -1, ...connection, servers: url, ...once });
      watch(nats, watcher).catch(watcher.error);
      return {
        native: nats,
        close: () => nats.drain().catch(() => nats.close()),
        async subscribe(subscriptions) {
          for (const { filter, receive } of subscriptions) {
            nats.subscribe(checked(filter), {
              queue: watcher.role === 'server' ? queue : undefined,
              // The message's own reply subject is ignored, since it could name any subject.
              callback(error, message) {
                if (error) return watcher.error(error);
                const context = (shown: string): NatsContext => new NatsContext([shown, message.headers]);
                receive({ topic: message.subject, bytes: message.data, context });
              },
            });
          }
          await nats.flush();
        },
        publish: async (subject, bytes) => nats.publish(checked(subject), bytes),
      };
    },
  };
}

/** White space would end the subject within the line of the protocol. */
function checked(subject: string): string {
  if (/^\S+$/.test(subject)) return subject;
  throw new Error(`${JSON.stringify(subject)} is not a NATS subject`);
}

async function watch(nats: NatsConnection, { status, error }: Watcher): Promise<void> {
  nats.closed().then((cause) => {
    if (cause) error(cause);
    status('disconnected');
  });
  for await (const change of nats.status()) {
    if (change.type === 'disconnect') status('disconnected');
    else if (change.type === 'reconnect') status('connected');
    else if (change.type === 'error') error(change.error);
  }
}
