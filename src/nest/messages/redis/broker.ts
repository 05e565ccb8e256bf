import { RedisContext } from '@nestjs/microservices';
import { type RedisOptions as ConnectionOptions, Redis } from 'ioredis';
import { asBuffer } from '../../as-buffer.js';
import type { Broker, Delivery } from '../broker.js';

/** Where Redis is, and how to talk to it. */
export interface RedisOptions {
  /** Such as `redis://localhost:6379`. */
  url: string;
  /** Options of `ioredis`: credentials, TLS and so on. */
  connection?: ConnectionOptions;
}

const context: Delivery['context'] = (channel, metadata) => new RedisContext([channel, metadata]);

/** Publish and subscribe through `ioredis`, on a connection for each. */
export function redisBroker({ url, connection, wildcards }: RedisOptions & { wildcards?: boolean }): Broker {
  return {
    separator: ':',
    hasHeaders: false,
    async connect({ role, status, error, listeners }) {
      const once = role === 'client' && { retryStrategy: () => null };
      const open = (): Redis => new Redis(url, { ...connection, ...once, lazyConnect: true });
      const both = [open(), open()];
      const [publisher, subscriber] = both;
      listeners.subscribe(([event, listener]) => {
        publisher.on(event, (...args) => listener('pub', ...args));
        subscriber.on(event, (...args) => listener('sub', ...args));
      });
      const disconnect = (): void => {
        for (const redis of both) redis.disconnect();
      };
      let cause: unknown;
      for (const redis of both) {
        redis.on('error', (thrown) => {
          cause = thrown;
        });
      }
      try {
        await Promise.all(both.map((redis) => redis.connect()));
      } catch (thrown) {
        disconnect();
        throw cause ?? thrown;
      }
      for (const redis of both) {
        redis.on('error', error);
        redis.on('ready', () => both.every((each) => each.status === 'ready') && status('connected'));
        redis.on('close', () => {
          status('disconnected');
          if (once) disconnect();
        });
      }
      return {
        native: both,
        async close() {
          if (publisher.status === 'ready') await publisher.quit().catch(error);
          disconnect();
        },
        async subscribe(subscriptions) {
          const byFilter = new Map(subscriptions.map(({ filter, receive }) => [filter, receive]));
          const deliver = (filter: Buffer | string, channel: Buffer, bytes: Buffer): void =>
            byFilter.get(String(filter))?.({ topic: String(channel), bytes, context });
          subscriber.on('pmessageBuffer', deliver);
          subscriber.on('messageBuffer', (channel, bytes) => deliver(channel, channel, bytes));
          if (byFilter.size === 0) return;
          await (wildcards ? subscriber.psubscribe(...byFilter.keys()) : subscriber.subscribe(...byFilter.keys()));
        },
        async stop() {
          if (subscriber.status === 'ready') await (wildcards ? subscriber.punsubscribe() : subscriber.unsubscribe());
          subscriber.removeAllListeners('pmessageBuffer').removeAllListeners('messageBuffer');
        },
        async publish(channel, bytes) {
          await publisher.publish(channel, asBuffer(bytes));
        },
      };
    },
  };
}
