import { Transport } from '@nestjs/microservices';
import { dialThrough, listenOn } from '../broker.js';
import { type ClientOptions, NsonClient } from '../client.js';
import { NsonServer, type ServerOptions } from '../server.js';
import { type RedisOptions, redisBroker } from './broker.js';

/** The options of `NsonRedisServer`. */
export interface NsonRedisServerOptions extends RedisOptions, ServerOptions {
  /** Whether patterns are globs, such as `sensors:*`. */
  wildcards?: boolean;
}

/** The options of `NsonRedisClient`. */
export interface NsonRedisClientOptions extends RedisOptions, ClientOptions {}

/** The `strategy` of a microservice that speaks NSON over Redis. */
export class NsonRedisServer extends NsonServer {
  constructor(options: NsonRedisServerOptions) {
    super(Transport.REDIS, listenOn(redisBroker(options)), options);
  }
}

/** A `ClientProxy` that speaks NSON over Redis, and the `customClass` for `ClientsModule`. */
export class NsonRedisClient extends NsonClient {
  constructor(options: NsonRedisClientOptions) {
    super(dialThrough(redisBroker(options)), options);
  }
}
