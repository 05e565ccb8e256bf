import { MqttContext } from '@nestjs/microservices';
import mqtt, { type IClientOptions } from 'mqtt';
import { asBuffer } from '../../as-buffer.js';
import type { Broker, Subscription } from '../broker.js';
import { covers, widest } from './filters.js';

/** Where the MQTT broker is, and how to talk to it. */
export interface MqttOptions {
  /** Such as `mqtt://localhost:1883`. */
  url: string;
  /** For subscribing and publishing. Default: 0. */
  qos?: 0 | 1 | 2;
  /** Options of the `mqtt` package: credentials, TLS and so on. */
  connection?: IClientOptions;
}

/** Publish and subscribe through the `mqtt` package. */
export function mqttBroker({ url, qos = 0, connection }: MqttOptions): Broker {
  return {
    separator: '/',
    async connect({ role, status, error }) {
      const client = mqtt.connect(url, { ...connection, ...(role === 'client' && { reconnectPeriod: 0 }) });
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
        await new Promise((resolve, reject) => {
          client.once('connect', resolve).on('error', reject);
          client.once('close', () => reject(new Error('The MQTT broker closed the connection')));
        });
      } catch (thrown) {
        client.end(true);
        throw thrown;
      }
      client.on('error', error).on('connect', () => status('connected'));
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
          const filters = widest(all.map(({ filter }) => filter));
          if (filters.length > 0) await client.subscribeAsync(filters, { qos });
        },
        async publish(topic, bytes) {
          // The broker would answer with a disconnection, which fails every other call too.
          if (!/^[^#+\0]+$/.test(topic)) throw new Error(`Cannot publish to the topic ${JSON.stringify(topic)}`);
          await client.publishAsync(topic, asBuffer(bytes), { qos });
        },
      };
    },
  };
}
