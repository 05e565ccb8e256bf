// A gzip-compressed log of bincode entries, written and read through Node's pipeline. It is never all in memory.
import { createReadStream, createWriteStream } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { createGunzip, createGzip } from 'node:zlib';
import { enumeration, NsonField, string, timestamp } from 'nson';
import { bincode } from 'nson/bincode';
import { decodeStream, encodeStream } from 'nson/stream';

class Entry {
  @NsonField(timestamp('ms')) at!: Date;
  @NsonField(enumeration(['Info', 'Error'])) level!: 'Info' | 'Error';
  @NsonField(string) text!: string;
}

function* entries(): Generator<Entry> {
  const start = Date.parse('2026-01-01T00:00:00Z');
  for (let job = 1; job <= 10_000; job++) {
    const at = new Date(start + job * 1000);
    yield job % 4000 === 0
      ? { at, level: 'Error', text: `job ${job} failed` }
      : { at, level: 'Info', text: `job ${job} done` };
  }
}

const folder = await mkdtemp(join(tmpdir(), 'nson-log-'));
const file = join(folder, 'jobs.bin.gz');

try {
  // Without chunkSize, gzip would be called once for each small entry.
  const chunks = encodeStream(Entry, entries(), { format: bincode, chunkSize: 64 * 1024 });
  await pipeline(chunks, createGzip(), createWriteStream(file));

  let count = 0;
  await pipeline(createReadStream(file), createGunzip(), async (bytes: AsyncIterable<Uint8Array>) => {
    for await (const entry of decodeStream(Entry, bytes, { format: bincode })) {
      count++;
      if (entry.level === 'Error') console.log(entry.at.toISOString(), entry.text);
    }
  });
  // → 2026-01-01T01:06:40.000Z job 4000 failed
  // → 2026-01-01T02:13:20.000Z job 8000 failed

  console.log(`${count} entries`);
  // → 10000 entries
} finally {
  await rm(folder, { recursive: true });
}
