import { execFileSync } from 'node:child_process';
import { join } from 'node:path';

/** A line of src/main.rs: the bytes of a case in one format. */
export interface Message {
  name: string;
  format: string;
  hex: string;
}

function run(operand: string, input = ''): string[] {
  return execFileSync('cargo', ['run', '--quiet', '--', operand], {
    cwd: import.meta.dirname,
    env: { ...process.env, CARGO_TARGET_DIR: join(import.meta.dirname, '../target') },
    input,
    encoding: 'utf8',
    stdio: 'pipe',
  })
    .split('\n')
    .slice(0, -1);
}

/** Builds the crate, and gives its bytes for every case. */
export function writtenByRust(): Message[] {
  return run('write').map((line) => {
    const [name, format, hex] = line.split(' ');
    if (hex === 'error') throw new Error(line);
    return { name, format, hex };
  });
}

/** For each message, `same` or `other` and Rust's bytes for what it read, or `error` and the reason. */
export function readByRust(messages: readonly Message[]): string[] {
  return run('read', messages.map(({ name, format, hex }) => `${name} ${format} ${hex}\n`).join(''));
}
