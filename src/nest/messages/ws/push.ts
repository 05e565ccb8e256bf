import { Logger } from '@nestjs/common';
import { loadTransformer } from '../../transformer.js';
import { checkUnsent } from '../backlog.js';
import { writeEnvelope } from '../envelope.js';
import { encodePayload, type PayloadOptions } from '../payload.js';

/** What is needed of a client of the `ws` package, which `@ConnectedSocket()` gives. */
export interface WsClient {
  /** 1 while the socket is open. */
  readonly readyState: number;
  /** The bytes that still wait to be sent. */
  readonly bufferedAmount: number;
  /** Sends one binary frame, and calls `sent` when it has left. */
  send(bytes: Uint8Array, sent?: () => void): void;
  /** Drops the connection at once. */
  terminate(): void;
}

const OPEN = 1;

/** Until class-transformer has loaded, nothing knows what `@Exclude` hides, so frames wait. */
let canHide = false;

/** Lets `push` and `broadcast` send at once from the time that this resolves. */
export async function preparePushing(): Promise<void> {
  await loadTransformer();
  canHide = true;
}

/** Calls `sent` when the frame has left, or never will. A client that has stopped reading is disconnected. */
export function sendFrame(client: WsClient, frame: Uint8Array, sent?: () => void): void {
  try {
    checkUnsent(client.bufferedAmount);
  } catch {
    client.terminate();
  }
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
  const send = (): void => {
    const frame = writeEnvelope({ event }, encodePayload(data, options));
    for (const client of server.clients) sendFrame(client, frame);
  };
  if (canHide) send();
  else
    preparePushing()
      .then(send)
      .catch((error) => new Logger('broadcast').error(error));
}
