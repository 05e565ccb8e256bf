import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';
import { freePort } from '../nest/support/messages.js';
import { run } from '../support/user-project.js';
import { useServer } from './broker.js';

const maven = join(import.meta.dirname, 'kafka');

/** A small heap and the quick compiler only, for a short life on two cores. */
const JAVA = ['-Xmx256m', '-XX:+UseSerialGC', '-XX:TieredStopAtLevel=1', '-cp', join(maven, 'target/dependency/*')];

/** Any UUID in base64. */
const CLUSTER = 'bnNvbi10ZXN0LWJyb2tlcg';

/** One KRaft node that is its own controller. */
const settings = (port: number, controllerPort: number, folder: string) => `
node.id=1
process.roles=broker,controller
listeners=PLAINTEXT://127.0.0.1:${port},CONTROLLER://127.0.0.1:${controllerPort}
controller.listener.names=CONTROLLER
controller.quorum.voters=1@127.0.0.1:${controllerPort}
log.dirs=${join(folder, 'data')}
log.cleaner.enable=false
offsets.topic.num.partitions=1
offsets.topic.replication.factor=1
group.initial.rebalance.delay.ms=0
`;

/** Runs a real, empty Kafka broker on a free loopback port. Maven fetches its jars. */
export function useKafka() {
  const folder = mkdtempSync(join(tmpdir(), 'nson-kafka-'));
  // Declared first, so that it runs after the broker has stopped.
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return useServer(async (port) => {
    await run(maven, 'mvn', '--batch-mode', '--quiet');
    const file = join(folder, 'server.properties');
    writeFileSync(file, settings(port, await freePort(), folder));
    await run(folder, 'java', ...JAVA, 'kafka.tools.StorageTool', 'format', '--cluster-id', CLUSTER, '--config', file);
    return ['java', ...JAVA, 'kafka.Kafka', file];
  });
}
