import type { Socket } from 'node:net';
import { NsonError } from '../../../errors/error.js';
import { TAGS } from '../../../formats/nson/tags.js';
import { checkSize } from '../envelope.js';
import { LONGEST_TIMER } from '../server.js';

/** The tag of a map, and its size. */
const HEAD = 5;
/** Reading goes on while messages wait, so that a disconnection is noticed. It stops at this many bytes, as in Nest. */
const MOST_WAITING = 16 * 1024 * 1024;

/** Nest's limits on a connection, with its defaults. 0 switches a limit off. */
export const LIMITS = {
  incompleteMessageTimeout: 30_000,
  messageReceiveTimeout: 300_000,
  drainTimeout: 30_000,
  maxConcurrentMessages: 1000,
};

/** Cuts the stream of a socket into maps, each of which states its own size. An error destroys the socket. */
export class Reader {
  readonly #timers = new Map<keyof typeof LIMITS, NodeJS.Timeout>();
  #buffer = Buffer.alloc(0);
  #start = 0;
  #end = 0;

  /** Messages wait while `isReady` is false. Call `advance` when that may have changed. */
  constructor(
    private readonly socket: Socket,
    private readonly limits: typeof LIMITS & { maxBytes: number },
    private readonly receive: (bytes: Uint8Array) => void,
    private readonly isReady: () => boolean = () => true,
  ) {
    socket.setNoDelay().setKeepAlive(true, 30_000);
    socket.on('data', (chunk: Buffer) => this.#append(chunk));
    for (const event of ['data', 'end', 'close']) socket.on(event, () => this.#read());
  }

  /** A handler has finished or a reply has left, so the connection is not stuck. */
  advance(): void {
    this.#time('drainTimeout', false);
    this.#read();
  }

  /** The buffer grows with what has arrived, so that a size which is only claimed takes no memory. */
  #append(chunk: Buffer): void {
    this.#time('incompleteMessageTimeout', false);
    if (this.#end + chunk.length > this.#buffer.length) {
      const unread = this.#buffer.subarray(this.#start, this.#end);
      this.#reset(Buffer.concat([unread], 2 * unread.length + chunk.length), unread.length);
    }
    this.#end += chunk.copy(this.#buffer, this.#end);
  }

  #reset(buffer = Buffer.alloc(0), filled = 0): void {
    [this.#buffer, this.#start, this.#end] = [buffer, 0, filled];
  }

  #read(): void {
    try {
      let next = this.#peek();
      for (; next && this.isReady(); next = this.#peek()) {
        this.#start += next.length;
        this.#time('messageReceiveTimeout', false);
        this.receive(Buffer.from(next));
      }
      const unread = this.#end - this.#start;
      if (unread === 0) this.#reset();
      const isWithinMessage = !next && unread > 0;
      const isFull = next !== undefined && unread > MOST_WAITING;
      this.#time('incompleteMessageTimeout', isWithinMessage);
      this.#time('messageReceiveTimeout', isWithinMessage);
      this.#time('drainTimeout', isFull || this.socket.writableNeedDrain);
      if (isWithinMessage && this.socket.readableEnded) {
        throw new NsonError('TRUNCATED', 'the connection ended within a message');
      }
      if (isFull) this.socket.pause();
      else this.socket.resume();
    } catch (thrown) {
      this.#reset();
      this.socket.destroy(thrown as Error);
    }
  }

  /** The next message, if all of it has arrived. */
  #peek(): Buffer | undefined {
    if (this.#end - this.#start < HEAD) return undefined;
    const size = 1 + this.#buffer.readUInt32LE(this.#start + 1);
    if (this.#buffer[this.#start] !== TAGS.map || size <= HEAD) {
      throw new NsonError('MALFORMED', 'a message on TCP must be an NSON map with its tag', { offset: 0 });
    }
    checkSize(size, this.limits.maxBytes);
    return size <= this.#end - this.#start ? this.#buffer.subarray(this.#start, this.#start + size) : undefined;
  }

  /** Starts the timer of a limit unless it is running, or stops it. */
  #time(name: keyof typeof LIMITS, isRunning: boolean): void {
    const delay = this.limits[name];
    if (!isRunning || this.socket.destroyed) {
      clearTimeout(this.#timers.get(name));
      this.#timers.delete(name);
    } else if (delay > 0 && !this.#timers.has(name)) {
      const reason = `the connection has stalled for longer than its ${name} of ${delay} ms`;
      const expire = (): unknown => this.socket.destroy(new NsonError('LIMIT_EXCEEDED', reason));
      this.#timers.set(name, setTimeout(expire, Math.min(delay, LONGEST_TIMER)));
    }
  }
}
