import { UsageError } from './errors.js';
import { printable } from './printable.js';
import { clearProgress } from './progress.js';

const BATCH_BYTES = 64 * 1024;

let batch: Uint8Array[] = [];
let batchBytes = 0;
let written: Promise<unknown> = Promise.resolve();

/** Sends what `write` has gathered, and waits until it has gone. */
export async function flush(): Promise<void> {
  if (batch.length > 0) {
    const bytes = Buffer.concat(batch);
    batch = [];
    batchBytes = 0;
    if (process.stdout.isTTY) clearProgress();
    written = new Promise((resolve) => process.stdout.write(bytes, resolve));
  }
  await written;
}

/** Writes to standard output. Small pieces are gathered until the command waits for input; await it for back-pressure. */
export async function write(piece: string | Uint8Array): Promise<void> {
  const bytes = typeof piece === 'string' ? Buffer.from(piece) : piece;
  if (batch.length === 0) {
    await written;
    setImmediate(flush);
  }
  batch.push(bytes);
  batchBytes += bytes.length;
  if (batchBytes >= BATCH_BYTES) await flush();
}

/** For a command that writes bytes, before it starts. */
export function refuseTerminal(): void {
  if (!process.stdout.isTTY) return;
  throw new UsageError('the output is binary and would garble the terminal; add > FILE, or | nson inspect');
}

/** Tells the user something on standard error, and goes on. */
export function warn(message: string): void {
  clearProgress();
  process.stderr.write(`nson: warning: ${printable(message)}\n`);
}
