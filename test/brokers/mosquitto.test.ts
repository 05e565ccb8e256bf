import { mqttTransport, testMqtt } from '../nest/support/mqtt-suite.js';
import { useBroker } from './broker.js';
import { testRestart } from './restart.js';

const broker = useBroker('mosquitto');

testMqtt(broker.port);
testRestart(mqttTransport, broker);
