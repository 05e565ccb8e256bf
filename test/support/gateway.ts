import { spawn } from 'node:child_process';
import { once } from 'node:events';
import mqtt from 'mqtt';
import { i16, m, serialize, TimeStamp, u16 } from 'nson';
import { afterAll, beforeAll, vi } from 'vitest';
import { checkout } from './user-project.js';

export const until = <T>(check: () => T) => vi.waitFor(check, { timeout: 30_000, interval: 100 });

/** A reading as firmware would write it, without the example's classes. */
export const readingBytes = (device: string, { centiCelsius = 2150, perMille = 455 } = {}) =>
  serialize(m({ device, at: new TimeStamp(BigInt(Date.now())), celsius: i16(centiCelsius), humidity: u16(perMille) }));

/** Runs `npm run gateway` on free ports for the tests of one file, with one more sensor that they control. */
export function useGateway() {
  let sensor: mqtt.MqttClient | undefined;
  let stop = async () => {};
  const gateway = {
    url: '',
    output: '',
    publish: (bytes: Uint8Array) => sensor?.publishAsync('sensors/test/reading', Buffer.from(bytes), { qos: 1 }),
  };

  beforeAll(async () => {
    // In a process group of its own, so that one signal ends npm, its shell and the service.
    const child = spawn('npm', ['run', '--silent', 'gateway'], {
      cwd: checkout,
      env: { ...process.env, PORT: '0' },
      detached: true,
    });
    const closed = once(child, 'close');
    stop = async () => {
      if (child.pid && child.exitCode === null) process.kill(-child.pid);
      await closed;
    };
    const [, brokerUrl, pageUrl] = await new Promise<string[]>((resolve, reject) => {
      const collect = (text: Buffer) => {
        gateway.output += text;
        const urls = /Broker: (\S+)\nPage: +(\S+)\n/.exec(gateway.output);
        if (urls) resolve(urls);
      };
      child.stdout.on('data', collect);
      child.stderr.on('data', collect);
      closed.then(() => reject(new Error(`The gateway ended:\n${gateway.output}`)), reject);
    });
    gateway.url = pageUrl;
    sensor = await mqtt.connectAsync(brokerUrl);
  });

  afterAll(async () => {
    await sensor?.endAsync();
    await stop();
  });
  return gateway;
}
