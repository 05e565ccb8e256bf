import type { EventEmitter } from 'node:events';
import type { ServerResponse } from 'node:http';
import type { INestApplicationContext } from '@nestjs/common';
import { IoAdapter } from '@nestjs/platform-socket.io';
import { isBackedUp } from '../backlog.js';
import { maxBytesFrom } from '../envelope.js';
import { Gate, type GatewayOptions } from '../gateway/gate.js';
import { type Ack, handleEvent } from './event.js';

/** The options of Nest's `IoAdapter`, and these. */
export type NsonIoOptions = NonNullable<ConstructorParameters<typeof IoAdapter>[1]> &
  GatewayOptions & {
    /** The largest payload for a handler with a layout. It raises `maxHttpBufferSize` to fit. Default: 1 MiB. */
    maxBytes?: number;
  };

type Bind = Parameters<IoAdapter['bindMessageHandlers']>;
type Create = Parameters<IoAdapter['createIOServer']>;

/** socket.io's default for `maxHttpBufferSize`. */
const STOCK_BUFFER_SIZE = 1e6;
/** For an event's name and socket.io's framing. */
const HEADROOM = 1024;

/** Nest's `IoAdapter`, which also reads an event's bytes as NSON of its handler's payload, and answers in kind. */
export class NsonIoAdapter extends IoAdapter {
  readonly #gate: Gate;
  readonly #maxBytes: number;
  /** Room for `maxBytes` as base64, which polling sends. */
  readonly #maxHttpBufferSize: number;

  constructor(app?: INestApplicationContext | object, options: NsonIoOptions = {}) {
    super(app, options);
    this.#maxBytes = maxBytesFrom(options);
    this.#maxHttpBufferSize = Math.max(STOCK_BUFFER_SIZE, Math.ceil(((options.maxBytes ?? 0) * 4) / 3) + HEADROOM);
    this.#gate = new Gate(this, app, options);
  }

  /** @internal */
  override createIOServer(port: Create[0], options?: Create[1]): ReturnType<IoAdapter['createIOServer']> {
    const maxHttpBufferSize = options?.maxHttpBufferSize ?? this.#maxHttpBufferSize;
    const server = super.createIOServer(port, { ...options, maxHttpBufferSize } as Create[1]);
    // A server without a port has no engine.
    server.engine?.on('connection', limitUnread);
    return server;
  }

  /** @internal */
  override bindClientConnect(...args: Parameters<IoAdapter['bindClientConnect']>): void {
    this.#gate.check();
    super.bindClientConnect(...args);
  }

  /** @internal */
  override bindMessageHandlers(socket: Bind[0], handlers: Bind[1], transform: Bind[2]): void {
    const taking = handlers.map((handler) => {
      const binding = { socket, handler, transform, gate: this.#gate, maxBytes: this.#maxBytes };
      return { ...handler, callback: (data: unknown, ack?: Ack) => handleEvent(binding, data, ack) };
    });
    super.bindMessageHandlers(socket, taking, transform);
  }
}

/** A connection of engine.io, which carries all namespaces. Its transport has `res` on polling, and else `socket`. */
interface Connection extends EventEmitter {
  readonly transport: EventEmitter & { res?: ServerResponse; socket?: { terminate(): void } };
  close(discard: boolean): void;
}

/** Disconnects a client that leaves too much unread. engine.io queues packets, and flushes them in batches. */
function limitUnread(connection: Connection): void {
  const responses = new Set<ServerResponse | undefined>();
  let queued = 0;
  let unsent = 0;
  connection.on('packetCreate', ({ data = '' }) => {
    if (isBackedUp(queued + unsent)) {
      connection.close(true);
      connection.transport.socket?.terminate();
      for (const response of responses) response?.destroy();
    }
    queued += data.byteLength ?? Buffer.byteLength(String(data));
  });
  connection.on('flush', () => {
    const [batch, { res }] = [queued, connection.transport];
    queued = 0;
    unsent += batch;
    responses.add(res);
    // Polling emits `drain` before its response has left.
    (res ?? connection.transport).once(res ? 'close' : 'drain', () => {
      unsent -= batch;
      responses.delete(res);
    });
  });
}
