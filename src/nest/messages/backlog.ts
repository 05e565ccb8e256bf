import { NsonError } from '../../errors/error.js';

const LEAST_BACKLOG = 64 * 1024 * 1024;

/** Throws when so much waits for one peer that it has to be disconnected, or it would use up the memory. */
export function checkUnsent(unsent: number, maxBytes = 0): void {
  if (unsent <= Math.max(LEAST_BACKLOG, 4 * maxBytes)) return;
  throw new NsonError('LIMIT_EXCEEDED', `the peer has left ${unsent} bytes unread`);
}
