import { MqttContext } from '@nestjs/microservices';
import type { IClientSubscribeOptions } from 'mqtt';
import mqtt, { type IClientOptions, type MqttClient } from 'mqtt';
import { asBuffer } from '../../as-buffer.js';
import type { Broker, Subscription, Watcher } from '../broker.js';
import type { ClientOptions } from '../client.js';
import type { ServerOptions } from '../server.js';
import { covers, SHARED, widest } from './filters.js';

/** Where the MQTT broker is, and how to talk to it. */
export interface MqttOptions {
  /** Such as `mqtt://localhost:1883`. */
  url: string;
  /** For subscribing and publishing, where no handler or record has its own. Default: 0. */
  qos?: 0 | 1 | 2;
  /** Options of the `mqtt` package: credentials, TLS and so on. */
  connection?: IClientOptions;
}

/** The options of `NsonMqttServer`. */
export interface NsonMqttServerOptions extends MqttOptions, ServerOptions {
  /** How many times to try the first connection before `listen` fails. Default: without end. */
  maxConnectionAttempts?: number;
  /** For every subscription, such as `rap` and `rh` of MQTT 5. */
  subscribeOptions?: Partial<IClientSubscribeOptions>;
}

/** The options of `NsonMqttClient`. */
export interface NsonMqttClientOptions extends MqttOptions, ClientOptions {
  /** Sent with every message on MQTT 5. A record's own take precedence. */
  userProperties?: Record<string, string | string[]>;
}

/** Publish and subscribe through the `mqtt` package. */
export function mqttBroker(options: NsonMqttServerOptions & NsonMqttClientOptions): Broker {
  const { url, qos = 0, connection, subscribeOptions } = options;
  return {
    separator: '/',
    qualifier: SHARED,
    hasHeaders: true,
    async connect(watcher) {
      const { role, status, error } = watcher;
      const once = role === 'client' && { reconnectPeriod: 0, reconnectOnConnackError: false };
      const client = mqtt.connect(url, { reconnectOnConnackError: true, ...connection, ...once });
      watcher.listeners.subscribe(([event, listener]) => client.on(event as 'connect', listener));
      let filters: string[] = [];
      // A broker that kept the session sends its backlog at once, before anything is subscribed.
      let subscribed: (subscriptions: readonly Subscription[]) => void;
      const subscriptions = new Promise<readonly Subscription[]>((resolve) => {
        subscribed = resolve;
      });
      client.on('message', async (topic, bytes, packet) => {
        const context = (shown: string): MqttContext => new MqttContext([shown, packet]);
        for (const { filter, receive } of await subscriptions) {
          if (covers(filter, topic)) receive({ topic, bytes, context });
        }
      });
      try {
        await firstConnection(client, client.options.reconnectPeriod ? options.maxConnectionAttempts : 1, watcher);
      } catch (thrown) {
        client.end(true);
        throw thrown;
      }
      client.on('connect', () => status('connected'));
      client.on('close', () => {
        status('disconnected');
        // Ending fails the publications that wait for an acknowledgement.
        if (role === 'client' && !client.disconnecting) client.end(true);
      });
      return {
        native: client,
        close: () => client.endAsync(!client.connected),
        async subscribe(all) {
          subscribed(all);
          filters = widest(all.map(({ filter }) => filter));
          const subscribe = (wide: string): Promise<unknown> => {
            const served = all.filter(({ filter }) => filter === wide || (!SHARED.test(wide) && covers(wide, filter)));
            for (const { filter } of served) {
              if (filter === wide || !SHARED.test(filter)) continue;
              error(new Error(`Every replica gets all of ${filter}, because ${wide} includes it. Narrow that pattern`));
            }
            const highest = Math.max(...served.map((each) => each.qos ?? subscribeOptions?.qos ?? qos));
            return client.subscribeAsync(wide, { ...subscribeOptions, qos: highest as typeof qos });
          };
          await Promise.all(filters.map(subscribe));
        },
        async stop() {
          client.options.resubscribe = false;
          if (client.connected && filters.length > 0) await client.unsubscribeAsync(filters);
        },
        async publish(topic, bytes, { mqtt: record, metadata } = {}) {
          // The broker would answer with a disconnection, which fails every other call too.
          if (!/^[^#+\0]+$/.test(topic)) throw new Error(`Cannot publish to the topic ${JSON.stringify(topic)}`);
          const { userProperties: own, ...properties } = record?.properties ?? {};
          const userProperties = { ...metadata, ...options.userProperties, ...own };
          // The package cannot write an empty set of user properties.
          if (Object.keys(userProperties).length > 0) Object.assign(properties, { userProperties });
          await client.publishAsync(topic, asBuffer(bytes), { ...record, qos: record?.qos ?? qos, properties });
        },
      };
    },
  };
}

/** Waits until the broker accepts. Without a number of `attempts` above 0, only the signal ends the wait. */
function firstConnection(client: MqttClient, attempts: number | undefined, { signal, error }: Watcher): Promise<void> {
  return new Promise((resolve, reject) => {
    let failures = 0;
    let cause: unknown = new Error('The MQTT broker closed the connection');
    const closed = (): void => {
      if (++failures === attempts) reject(cause);
    };
    client.on('close', closed).on('error', (thrown) => {
      cause = thrown;
      error(thrown);
      if (attempts === 1) reject(thrown);
    });
    client.once('connect', () => resolve());
    signal?.throwIfAborted();
    signal?.addEventListener('abort', () => reject(signal.reason));
  });
}
