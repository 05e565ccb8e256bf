import type { ConnectionOptions, TlsOptions } from 'node:tls';
import { Transport } from '@nestjs/microservices';
import { type ClientOptions, NsonClient } from '../client.js';
import { NsonServer, type ServerOptions } from '../server.js';
import { dialTcp, listenOnTcp, type TcpOptions } from './links.js';

/** The options of `NsonTcpServer`. */
export interface NsonTcpServerOptions extends TcpOptions<TlsOptions>, ServerOptions {}

/** The options of `NsonTcpClient`. */
export interface NsonTcpClientOptions extends TcpOptions<ConnectionOptions>, ClientOptions {}

/** The `strategy` of a microservice that speaks NSON over TCP. */
export class NsonTcpServer extends NsonServer {
  constructor(options: NsonTcpServerOptions) {
    super(Transport.TCP, listenOnTcp(options), options);
  }
}

/** A `ClientProxy` that speaks NSON over TCP, and the `customClass` for `ClientsModule`. */
export class NsonTcpClient extends NsonClient {
  constructor(options: NsonTcpClientOptions) {
    super(dialTcp(options), options);
  }
}
