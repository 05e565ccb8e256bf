import type { Socket } from 'node:net';
import { NsonError } from '../../../errors/error.js';
import { TAGS } from '../../../formats/nson/tags.js';
import { checkSize } from '../envelope.js';

/** The tag of a map, and its size. */
const HEAD = 5;
const LEAST_SIZE = 5;

/**
 * Cuts the stream into maps, each of which states its own size. A size over the limit, or anything but a map,
 * destroys the socket with an error before the body is buffered.
 */
export function readMaps(socket: Socket, maxBytes: number, receive: (bytes: Uint8Array) => void): void {
  let buffer = Buffer.alloc(HEAD);
  let filled = 0;
  let size = HEAD;

  /** The buffer grows with what has arrived, so that a size which is only claimed takes no memory. */
  function append(part: Buffer): void {
    if (filled + part.length > buffer.length) {
      buffer = Buffer.concat([buffer.subarray(0, filled)], Math.min(size, 2 * (filled + part.length)));
    }
    filled += part.copy(buffer, filled);
  }

  function take(chunk: Buffer): void {
    for (let at = 0; at < chunk.length && !socket.destroyed; ) {
      const part = chunk.subarray(at, at + size - filled);
      at += part.length;
      append(part);
      if (filled < size) return;
      if (size === HEAD) {
        size = sizeOfMap(buffer, maxBytes);
        continue;
      }
      const message = buffer;
      [buffer, filled, size] = [Buffer.alloc(HEAD), 0, HEAD];
      receive(message);
    }
  }

  socket.on('data', (chunk) => {
    try {
      take(chunk);
    } catch (thrown) {
      socket.destroy(thrown as Error);
    }
  });
  socket.on('end', () => {
    if (filled > 0) socket.destroy(new NsonError('TRUNCATED', 'the connection ended within a message'));
  });
}

function sizeOfMap(head: Buffer, maxBytes: number): number {
  const size = head.readUInt32LE(1);
  if (head[0] !== TAGS.map || size < LEAST_SIZE) {
    throw new NsonError('MALFORMED', 'a message on TCP must be an NSON map with its tag', { offset: 0 });
  }
  checkSize(size + 1, maxBytes);
  return size + 1;
}

/** Resolves when the socket has handed the bytes on. */
export function write(socket: Socket, bytes: Uint8Array): Promise<void> {
  return new Promise((resolve, reject) => socket.write(bytes, (error) => (error ? reject(error) : resolve())));
}

const FLUSH_MILLISECONDS = 1000;

/** Sends what is queued and closes, without waiting long for a peer that does not read. */
export async function hangUp(socket: Socket): Promise<void> {
  if (socket.destroyed) return;
  const timer = setTimeout(() => socket.destroy(), FLUSH_MILLISECONDS);
  await new Promise((resolve) => socket.once('close', resolve).end());
  clearTimeout(timer);
}
