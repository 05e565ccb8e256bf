const LEAST_BACKLOG = 64 * 1024 * 1024;

/** Whether so much waits for one peer that it has to be disconnected, or it would use up the memory. */
export function isBackedUp(unsent: number, maxBytes = 0): boolean {
  return unsent > Math.max(LEAST_BACKLOG, 4 * maxBytes);
}
