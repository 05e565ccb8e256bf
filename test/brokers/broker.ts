import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { connect } from 'node:net';
import { afterAll, beforeAll, vi } from 'vitest';
import { freePort } from '../nest/support/messages.js';

/** Without a configuration file, mosquitto listens on loopback only. */
const ARGUMENTS = {
  mosquitto: (port: number) => `-p ${port}`,
  'nats-server': (port: number) => `--addr 127.0.0.1 --port ${port}`,
  'redis-server': (port: number) => `--bind 127.0.0.1 --port ${port} --appendonly no --save`,
};

/** Runs a real broker on a free loopback port for the tests of one file. One that is not installed fails them all. */
export function useBroker(command: keyof typeof ARGUMENTS) {
  return useServer(async (port) => [command, ...ARGUMENTS[command](port).split(' ')]);
}

/** The same for any server. `prepare` gives the command line that makes it listen on `port`. */
export function useServer(prepare: (port: number) => Promise<string[]>) {
  let port: number;
  let commandLine: string[];
  let stop = async () => {};

  async function start() {
    const env = { ...process.env, PATH: `${process.env.PATH}:/usr/sbin` };
    const broker = spawn(commandLine[0], commandLine.slice(1), { env, stdio: 'ignore' });
    await once(broker, 'spawn');
    const exited = once(broker, 'exit');
    stop = async () => {
      broker.kill('SIGKILL');
      await exited;
    };
    const accepts = async () => {
      const socket = connect(port, '127.0.0.1');
      await once(socket, 'connect');
      socket.destroy();
    };
    await vi.waitFor(accepts, { timeout: 60_000 });
  }

  beforeAll(async () => {
    port = await freePort();
    commandLine = await prepare(port);
    await start();
  }, 600_000);
  afterAll(() => stop());
  return {
    port: () => port,
    async restart(whileDown = async () => {}) {
      await stop();
      await whileDown();
      await start();
    },
  };
}
