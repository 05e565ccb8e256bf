import { Transport } from '@nestjs/microservices';
import { dialThrough, listenOn } from '../broker.js';
import { type ClientOptions, NsonClient } from '../client.js';
import { NsonServer, type ServerOptions } from '../server.js';
import { type NatsOptions, natsBroker } from './broker.js';

/** The options of `NsonNatsServer`. */
export interface NsonNatsServerOptions extends NatsOptions, ServerOptions {
  /** The servers of one queue group share the messages: each goes to one of them. A handler may name its own. */
  queue?: string;
}

/** The options of `NsonNatsClient`. */
export interface NsonNatsClientOptions extends NatsOptions, ClientOptions {
  /** Sent with every message. A record's own take precedence. */
  headers?: Record<string, string>;
}

/** The `strategy` of a microservice that speaks NSON over NATS. */
export class NsonNatsServer extends NsonServer {
  constructor(options: NsonNatsServerOptions) {
    super(Transport.NATS, listenOn(natsBroker(options), options.queue), options);
  }
}

/** A `ClientProxy` that speaks NSON over NATS, and the `customClass` for `ClientsModule`. */
export class NsonNatsClient extends NsonClient {
  constructor(options: NsonNatsClientOptions) {
    super(dialThrough(natsBroker(options)), options);
  }
}
