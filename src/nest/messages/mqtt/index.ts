import { Transport } from '@nestjs/microservices';
import { dialThrough, listenOn } from '../broker.js';
import { NsonClient } from '../client.js';
import { NsonServer } from '../server.js';
import type { NsonMqttClientOptions, NsonMqttServerOptions } from './broker.js';
import { mqttBroker } from './broker.js';

export type { NsonMqttClientOptions, NsonMqttServerOptions };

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
