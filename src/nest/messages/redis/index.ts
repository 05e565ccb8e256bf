import { RedisContext, Transport } from '@nestjs/microservices';
import { Redis, type RedisOptions } from 'ioredis';
import { asBuffer } from '../../as-buffer.js';
import { type Broker, type BrokerOptions, type Delivery, dialThrough, listenOn, type Subscription } from '../broker.js';
import { type ClientOptions, NsonClient } from '../client.js';
import { NsonServer, type ServerOptions } from '../server.js';

/** The options of `NsonRedisServer`. */
export interface NsonRedisServerOptions extends BrokerOptions<RedisOptions>, ServerOptions {
  /** Whether patterns are globs, such as `sensors:*`. */
  wildcards?: boolean;
}

/** The options of `NsonRedisClient`. */
export interface NsonRedisClientOptions extends BrokerOptions<RedisOptions>, ClientOptions {}

/** The `strategy` of a microservice that speaks NSON over Redis. */
export class NsonRedisServer extends NsonServer {
  constructor(options: NsonRedisServerOptions) {
    super(Transport.REDIS, listenOn(redisBroker(options)), options, ['url', 'connection', 'wildcards']);
  }
}

/** A `ClientProxy` that speaks NSON over Redis, and the `customClass` for `ClientsModule`. */
export class NsonRedisClient extends NsonClient {
  constructor(options: NsonRedisClientOptions) {
    super(dialThrough(redisBroker(options)), options, ['url', 'connection']);
  }
}

const context: Delivery['context'] = (channel, metadata) => new RedisContext([channel, metadata]);

/** Redis sends a copy for each glob that matches, one after the other. Only the copy of one glob is taken. */
function receiverOf({ filters, receive }: Subscription): (filter: string, topic: string, bytes: Buffer) => void {
  let taken: { topic?: string; index?: number } = {};
  return (filter, topic, bytes) => {
    const index = filters.indexOf(filter);
    if (index < 0 || (topic === taken.topic && index !== taken.index)) return;
    taken = { topic, index };
    receive({ topic, bytes, context }, index);
  };
}

function redisBroker({ url, connection, wildcards }: NsonRedisServerOptions): Broker {
  const connect: Broker['connect'] = async (endpoint, subscriptions) => {
    const once = 'reply' in endpoint && { retryStrategy: () => null };
    const both = [0, 1].map(() => new Redis(url, { ...connection, ...once, lazyConnect: true }));
    const [publisher, subscriber] = both;
    endpoint.listeners.subscribe(([event, listener]) => {
      publisher.on(event, (...args) => listener('pub', ...args));
      subscriber.on(event, (...args) => listener('sub', ...args));
    });
    const receivers = subscriptions.map(receiverOf);
    const deliver = (filter: Buffer | string, channel: Buffer, bytes: Buffer): void => {
      const names = [String(filter), String(channel)] as const;
      for (const receive of receivers) receive(...names, bytes);
    };
    subscriber.on('pmessageBuffer', deliver).on('messageBuffer', (channel, bytes) => deliver(channel, channel, bytes));
    const disconnect = (): void => {
      for (const redis of both) redis.disconnect();
    };
    // ioredis emits the reason, and then rejects with "Connection is closed".
    const causes: unknown[] = [];
    for (const redis of both) redis.on('error', endpoint.report).once('error', (cause) => causes.push(cause));
    try {
      await Promise.all(both.map((redis) => redis.connect()));
      const filters = subscriptions.flatMap((each) => each.filters);
      if (filters.length > 0) await (wildcards ? subscriber.psubscribe(...filters) : subscriber.subscribe(...filters));
    } catch (thrown) {
      disconnect();
      throw causes[0] ?? thrown;
    }
    for (const redis of both) {
      redis.on('ready', () => both.every((each) => each.status === 'ready') && endpoint.status('connected'));
      redis.on('close', () => {
        endpoint.status('disconnected');
        if (once) disconnect();
      });
    }
    return {
      native: both,
      async close() {
        if (publisher.status === 'ready') await publisher.quit().catch(endpoint.report);
        disconnect();
      },
      async stop() {
        if (subscriber.status === 'ready') await (wildcards ? subscriber.punsubscribe() : subscriber.unsubscribe());
        receivers.length = 0;
      },
      publish: async (channel, bytes) => void (await publisher.publish(channel, asBuffer(bytes))),
    };
  };
  return { requests: 'nson:request:', replies: 'nson:reply:', hasHeaders: false, connect };
}
