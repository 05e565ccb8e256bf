import 'reflect-metadata';
import { startBroker } from './broker.js';
import { startSensors } from './sensors.js';
import { startService } from './service/app.js';

const brokerUrl = await startBroker();
const pageUrl = await startService(brokerUrl, Number(process.env.PORT ?? 3000));
await startSensors(brokerUrl);

console.log(`Broker: ${brokerUrl}\nPage:   ${pageUrl}`);
