import { readFileSync } from 'node:fs';

/** By case and then by format: bytes in hex, or the text of extended JSON. */
export const frozen: Record<string, Record<string, string>> = JSON.parse(
  readFileSync(new URL('bytes.json', import.meta.url), 'utf8'),
);
