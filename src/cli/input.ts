import { open } from 'node:fs/promises';
import { getSystemErrorMap } from 'node:util';
import { UsageError } from './errors.js';
import { clearProgress, startProgress } from './progress.js';

/** The chunks of a file, or of standard input for `-` or no file. A terminal shows the progress. */
export async function* readChunks(file: string | undefined): AsyncGenerator<Uint8Array> {
  if (file === undefined && process.stdin.isTTY) {
    throw new UsageError('no input: name a file, pipe one in, or give - to type or paste it');
  }
  const path = file === '-' ? undefined : file;
  try {
    const handle = path === undefined ? undefined : await open(path);
    const report = startProgress((await handle?.stat())?.size);
    let done = 0;
    for await (const chunk of handle?.createReadStream() ?? process.stdin) {
      done += chunk.length;
      if (handle || !process.stdin.isTTY) report(done);
      yield chunk;
    }
  } catch (thrown) {
    const reason = getSystemErrorMap().get((thrown as NodeJS.ErrnoException).errno ?? 0)?.[1];
    throw reason ? new Error(`cannot read ${path ?? 'standard input'}: ${reason}`) : thrown;
  } finally {
    clearProgress();
  }
}
