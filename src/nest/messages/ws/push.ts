import { isBackedUp } from '../backlog.js';
import { writeEnvelope } from '../envelope.js';
import { pushWith } from '../gateway/pushing.js';
import { type PayloadOptions } from '../payload.js';

/** What is needed of a client of the `ws` package, which `@ConnectedSocket()` gives. */
export interface WsClient {
  /** 1 while the socket is open. */
  readonly readyState: number;
  /** The bytes that still wait to be sent. */
  readonly bufferedAmount: number;
  /** Sends one frame, and calls `sent` when it has left. */
  send(frame: Uint8Array | string, sent?: () => void): void;
  /** Drops the connection at once. */
  terminate(): void;
}

const OPEN = 1;

/** Calls `sent` when the frame has left, or never will. A client that has stopped reading is disconnected. */
export function sendFrame(client: WsClient, frame: Uint8Array | string, sent?: () => void): void {
  if (isBackedUp(client.bufferedAmount)) client.terminate();
  if (client.readyState === OPEN) client.send(frame, sent);
  else sent?.();
}

/** Sends the binary frame `{ event, data }` to one client. */
export function push(client: WsClient, event: string, data: unknown, options?: PayloadOptions): void {
  broadcast({ clients: [client] }, event, data, options);
}

/** Encodes the frame `{ event, data }` once, and sends it to each client of a `@WebSocketServer()`. */
export function broadcast(
  server: { readonly clients: Iterable<WsClient> },
  event: string,
  data: unknown,
  options?: PayloadOptions,
): void {
  const send = (bytes: Uint8Array): void => {
    const frame = writeEnvelope({ event }, bytes);
    for (const client of server.clients) sendFrame(client, frame);
  };
  pushWith(send, data, options);
}
