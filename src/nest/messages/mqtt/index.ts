import { Transport } from '@nestjs/microservices';
import type { IClientSubscribeOptions } from 'mqtt';
import { dialThrough, listenOn } from '../broker.js';
import { type ClientOptions, NsonClient } from '../client.js';
import { NsonServer, type ServerOptions } from '../server.js';
import { type MqttOptions, mqttBroker } from './broker.js';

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
    super(Transport.MQTT, listenOn(mqttBroker(options)), options);
  }
}

/** A `ClientProxy` that speaks NSON over MQTT, and the `customClass` for `ClientsModule`. */
export class NsonMqttClient extends NsonClient {
  constructor(options: NsonMqttClientOptions) {
    super(dialThrough(mqttBroker(options)), options);
  }
}
