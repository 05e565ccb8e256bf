import { asBuffer } from '../../as-buffer.js';
import { pushWith } from '../gateway/pushing.js';
import type { PayloadOptions } from '../payload.js';

/** What is needed of socket.io's socket, server or namespace, or of what their `to` and `except` give. */
export interface IoTarget {
  /** Sends one event. */
  emit(event: string, bytes: Uint8Array): unknown;
}

/** Sends an event whose argument is NSON to one client. */
export function push(client: IoTarget, event: string, data: unknown, options?: PayloadOptions): void {
  broadcast(client, event, data, options);
}

/** Encodes `data` once, and sends it to each client of a server, of a namespace, or of rooms, as `server.to('room')`. */
export function broadcast(target: IoTarget, event: string, data: unknown, options?: PayloadOptions): void {
  // Between servers, the Redis adapter keeps only a Buffer as bytes.
  pushWith((bytes) => target.emit(event, asBuffer(bytes)), data, options);
}
