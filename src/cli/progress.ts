const QUIET_MS = 1000;
const REDRAW_MS = 200;

let shown = false;

const megabytes = (bytes: number): string => `${(bytes / 1e6).toFixed(1)} MB`;

/** Takes the progress line off the terminal, to make room for other text. */
export function clearProgress(): void {
  if (shown) process.stderr.write('\r\x1b[K');
  shown = false;
}

/** Returns a function to call with the bytes read so far. It draws only on a terminal, and not for short work. */
export function startProgress(total: number | undefined): (done: number) => void {
  if (!process.stderr.isTTY || process.env.TERM === 'dumb') return () => {};
  let due = performance.now() + QUIET_MS;
  return (done) => {
    if (performance.now() < due) return;
    due = performance.now() + REDRAW_MS;
    const share = total ? ` of ${megabytes(total)} (${Math.floor((100 * done) / total)}%)` : '';
    process.stderr.write(`\rread ${megabytes(done)}${share}\x1b[K`);
    shown = true;
  };
}
