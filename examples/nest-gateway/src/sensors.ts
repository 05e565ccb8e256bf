// These know nothing of Nest: like firmware, each publishes the bare bytes of a Reading.
import mqtt from 'mqtt';
import { serialize } from 'nson';
import { Reading } from './dto.js';

interface Sensor {
  device: string;
  celsius: number;
  humidity: number;
  /** One reading in this many has an impossible humidity. */
  faultEvery?: number;
}

const INTERVAL_MS = 250;

const SENSORS: Sensor[] = [
  { device: 'Attic', celsius: 24, humidity: 36 },
  { device: 'Cellar', celsius: 13, humidity: 66, faultEvery: 30 },
  { device: 'Greenhouse', celsius: 28, humidity: 80 },
  { device: 'Kitchen', celsius: 20, humidity: 50 },
];

function measure({ device, celsius, humidity, faultEvery }: Sensor, tick: number): Reading {
  const drift = (period: number): number => Math.sin(tick / period + celsius) + (Math.random() - 0.5) / 8;
  const reading = new Reading();
  reading.device = device;
  reading.at = new Date();
  reading.celsius = celsius + 1.5 * drift(celsius / 2);
  reading.humidity = faultEvery && tick % faultEvery === 0 ? 250 : humidity + 4 * drift(humidity / 4);
  return reading;
}

/** Connects each simulated sensor to the broker, where it publishes until the process ends. */
export async function startSensors(brokerUrl: string): Promise<void> {
  for (const sensor of SENSORS) {
    const client = await mqtt.connectAsync(brokerUrl);
    const topic = `sensors/${sensor.device}/reading`;
    let tick = 0;
    setInterval(() => client.publish(topic, Buffer.from(serialize(measure(sensor, ++tick)))), INTERVAL_MS);
  }
}
