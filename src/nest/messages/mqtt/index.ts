import { MqttContext, Transport } from '@nestjs/microservices';
import mqtt, { type IClientOptions, type IClientSubscribeOptions, type MqttClient } from 'mqtt';
import { NsonError } from '../../../errors/error.js';
import { asBuffer } from '../../as-buffer.js';
import { type Broker, type BrokerOptions, dialThrough, listenOn } from '../broker.js';
import { type ClientOptions, NsonClient } from '../client.js';
import { NsonServer, type ServerOptions } from '../server.js';
import { disjoint, SHARED, union } from './filters.js';

/** Where the MQTT broker is, and how to talk to it. */
interface MqttOptions extends BrokerOptions<IClientOptions> {
  /** For subscribing and publishing, where no handler or record has its own. Default: 0. */
  qos?: 0 | 1 | 2;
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

/** The `strategy` of a microservice that speaks NSON over MQTT. */
export class NsonMqttServer extends NsonServer {
  constructor(options: NsonMqttServerOptions) {
    const names = ['url', 'qos', 'connection', 'maxConnectionAttempts', 'subscribeOptions'];
    super(Transport.MQTT, listenOn(mqttBroker(options)), options, names);
  }
}

/** A `ClientProxy` that speaks NSON over MQTT, and the `customClass` for `ClientsModule`. */
export class NsonMqttClient extends NsonClient {
  constructor(options: NsonMqttClientOptions) {
    super(dialThrough(mqttBroker(options)), options, ['url', 'qos', 'connection', 'userProperties']);
  }
}

/** The lowest code of a refused subscription. Newer versions of `mqtt` reject with the packet instead. */
const REFUSED = 128;

function mqttBroker(options: NsonMqttServerOptions & NsonMqttClientOptions): Broker {
  const { url, qos = 0, connection, subscribeOptions } = options;
  const connect: Broker['connect'] = async (endpoint, subscriptions) => {
    const wanted = subscriptions.flatMap((each) => each.filters);
    const filters = disjoint(wanted);
    const signal = 'signal' in endpoint ? endpoint.signal : undefined;
    const once = !signal && { reconnectPeriod: 0, reconnectOnConnackError: false };
    const client = mqtt.connect(url, { reconnectOnConnackError: true, ...connection, ...once });
    endpoint.listeners.subscribe(([event, listener]) => client.on(event as 'connect', listener));
    client.on('error', (error) => endpoint.report(error));
    client.on('message', (topic, bytes, packet) => {
      const context = (shown: string): MqttContext => new MqttContext([shown, packet]);
      for (const { filters: own, receive } of subscriptions) {
        const index = own.findIndex((filter) => union(filter, topic) !== undefined);
        if (index >= 0) receive({ topic, bytes, context }, index);
      }
    });
    const subscribe = async (filter: string): Promise<void> => {
      const served = subscriptions.filter((each) => each.filters.some((own) => union(filter, own) !== undefined));
      const highest = Math.max(...served.map((each) => each.qos ?? subscribeOptions?.qos ?? qos));
      const granted = await client
        .subscribeAsync(filter, { ...subscribeOptions, qos: highest as typeof qos })
        .catch((error) => (error.packet ? [{ qos: REFUSED }] : Promise.reject(error)));
      if (granted.every((grant) => grant.qos < REFUSED)) return;
      throw new NsonError('INVALID_VALUE', `the broker refuses ${filter}. Allow it there, or change the patterns`);
    };
    try {
      await firstConnection(client, client.options.reconnectPeriod ? options.maxConnectionAttempts : 1, signal);
      await Promise.all(filters.map(subscribe));
      // A session that the broker has kept may still have the filters that a union now replaces.
      const replaced = wanted.filter((filter) => !filters.includes(filter));
      if (!client.options.clean && replaced.length > 0) await client.unsubscribeAsync(replaced);
    } catch (thrown) {
      client.end(true);
      throw thrown;
    }
    client.on('connect', () => endpoint.status('connected'));
    client.on('close', () => {
      endpoint.status('disconnected');
      // Ending fails the publications that wait for an acknowledgement.
      if (once && !client.disconnecting) client.end(true);
    });
    return {
      native: client,
      close: () => client.endAsync(!client.connected),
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
  };
  return { requests: 'nson/request/', replies: 'nson/reply/', qualifier: SHARED, hasHeaders: true, connect };
}

/** Waits until the broker accepts. Without a number of `attempts` above 0, only the signal ends the wait. */
function firstConnection(client: MqttClient, attempts?: number, signal?: AbortSignal): Promise<unknown> {
  return new Promise((resolve, reject) => {
    let failures = 0;
    let cause: unknown = new Error('The MQTT broker closed the connection');
    client.once('connect', resolve);
    client.on('close', () => ++failures === attempts && reject(cause));
    client.on('error', (thrown) => {
      cause = thrown;
      if (attempts === 1) reject(thrown);
    });
    signal?.throwIfAborted();
    signal?.addEventListener('abort', () => reject(signal.reason));
  });
}
