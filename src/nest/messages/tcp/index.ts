import { once } from 'node:events';
import { connect, createServer, type Socket } from 'node:net';
import tls, { type ConnectionOptions, type TlsOptions } from 'node:tls';
import { TcpContext, TcpSocket, Transport } from '@nestjs/microservices';
import { ReplaySubject } from 'rxjs';
import { NsonError } from '../../../errors/error.js';
import { string } from '../../../layout/scalars.js';
import { isBackedUp } from '../backlog.js';
import { type ClientOptions, NsonClient } from '../client.js';
import { entryOf, type Head, metadataOf, NO_DATA, readEnvelope, writeEnvelope } from '../envelope.js';
import type { Dial, Inbox, Listen, Sending } from '../link.js';
import { NsonServer, type ServerOptions } from '../server.js';
import { LIMITS, Reader } from './reader.js';

/** Where a TCP microservice listens, and the limits of both ends. 0 switches a limit off. */
interface TcpOptions<Tls> {
  /** Default: `localhost`. */
  host?: string;
  /** The port to listen on, or to connect to. */
  port: number;
  /** With these options of `node:tls`, the connection is encrypted. */
  tlsOptions?: Tls;
  /** How long a peer may be silent within a message, in milliseconds. Default: 30,000. */
  incompleteMessageTimeout?: number;
  /** How long a peer may take to send one message, in milliseconds. Default: 300,000. */
  messageReceiveTimeout?: number;
}

/** The options of `NsonTcpServer`. */
export interface NsonTcpServerOptions extends TcpOptions<TlsOptions>, ServerOptions {
  /** How many requests and events of one connection are handled at a time. Later ones wait. Default: 1,000. */
  maxConcurrentMessages?: number;
  /** How long replies or messages may be backed up with no progress, in milliseconds. Default: 30,000. */
  drainTimeout?: number;
}

/** The options of `NsonTcpClient`. */
export interface NsonTcpClientOptions extends TcpOptions<ConnectionOptions>, ClientOptions {}

const NAMES = ['host', 'port', 'tlsOptions', 'incompleteMessageTimeout', 'messageReceiveTimeout'];

/** The `strategy` of a microservice that speaks NSON over TCP. */
export class NsonTcpServer extends NsonServer {
  constructor(options: NsonTcpServerOptions) {
    super(Transport.TCP, listenOnTcp(options), options, [...NAMES, 'maxConcurrentMessages', 'drainTimeout']);
  }
}

/** A `ClientProxy` that speaks NSON over TCP, and the `customClass` for `ClientsModule`. */
export class NsonTcpClient extends NsonClient {
  constructor(options: NsonTcpClientOptions) {
    super(dialTcp(options), options, NAMES);
  }
}

function limitsFrom(options: Partial<typeof LIMITS>): typeof LIMITS {
  const limits = { ...LIMITS };
  for (const name of Object.keys(LIMITS) as (keyof typeof LIMITS)[]) {
    limits[name] = options[name] ?? LIMITS[name];
    if (!(limits[name] >= 0)) throw new NsonError('INVALID_VALUE', `${name} must be a number that is 0 or more`);
  }
  return limits;
}

function listenOnTcp({ host, port, tlsOptions, ...options }: NsonTcpServerOptions): Listen {
  const limits = limitsFrom(options);
  return async (inbox) => {
    const sockets = new Set<Socket>();
    let isOpen = true;
    const accept = (socket: Socket): void => {
      sockets.add(socket.once('close', () => sockets.delete(socket)));
      serve(socket, inbox, limits, () => isOpen);
    };
    const server = tlsOptions ? tls.createServer(tlsOptions, accept) : createServer(accept);
    inbox.listeners.subscribe(([event, listener]) => server.on(event, listener));
    await once(server.listen(port, host || 'localhost'), 'listening');
    server.on('error', (error) => inbox.report(error, 'the server'));
    return {
      native: server,
      stop: async () => server.close(),
      close() {
        isOpen = false;
        if (server.listening) server.close();
        return Promise.all([...sockets].map(hangUp));
      },
    };
  };
}

function serve(socket: Socket, inbox: Inbox, limits: typeof LIMITS, isOpen: () => boolean): void {
  const peer = `${socket.remoteAddress}:${socket.remotePort}`;
  const abandoned = new ReplaySubject<void>(1);
  const socketRef = new SocketRef(socket);
  socket.on('error', (error) => inbox.report(error, peer)).once('close', () => abandoned.next());
  let running = 0;
  // A peer that does not read its replies cannot ask for more.
  const isReady = (): boolean =>
    isOpen() && !socket.writableNeedDrain && running < (limits.maxConcurrentMessages || Infinity);
  const reader = new Reader(socket, { ...limits, maxBytes: inbox.maxBytes }, receive, isReady);

  async function reply(bytes: Uint8Array): Promise<void> {
    if (isBackedUp(socket.writableLength, inbox.maxBytes)) {
      socket.destroy(new NsonError('LIMIT_EXCEEDED', `the peer has left ${socket.writableLength} bytes unread`));
    }
    if (socket.writable) socket.write(bytes, () => reader.advance());
  }

  async function receive(bytes: Uint8Array): Promise<void> {
    try {
      const envelope = readEnvelope(bytes);
      // Nobody is left to read the answer to a request that has waited. An event is still handled.
      if (envelope.id && socket.destroyed) return;
      const pattern = entryOf(envelope, 'pattern', string);
      const message = { pattern, source: pattern, context: new TcpContext([socketRef, pattern, metadataOf(envelope)]) };
      const handling = envelope.id
        ? inbox.request({ ...message, envelope, size: bytes.length, reply, abandoned })
        : inbox.event(message, envelope.data ?? NO_DATA, inbox.handlers.get(pattern));
      running++;
      await handling;
      running--;
      reader.advance();
    } catch (thrown) {
      inbox.report(thrown, peer);
    }
  }
}

/** Nest's wrapper around the socket, for `getSocketRef()`. It neither reads nor writes. */
class SocketRef extends TcpSocket {
  protected handleData(): void {}

  protected handleSend(_message: unknown, callback?: (error: Error) => void): void {
    callback?.(new Error('Return a result from the handler instead of writing to the socket'));
  }
}

const head = (pattern: string, { metadata }: Sending): Head => ({ pattern, ...(metadata && { metadata }) });

function dialTcp({ host = 'localhost', port, tlsOptions, ...options }: NsonTcpClientOptions): Dial {
  const limits = limitsFrom({ ...options, drainTimeout: 0 });
  return async ({ listeners, maxBytes, reply, report, status }) => {
    const socket = tlsOptions ? tls.connect({ ...tlsOptions, host, port }) : connect({ host, port });
    listeners.subscribe(([event, listener]) => socket.on(event, listener));
    await once(socket, tlsOptions ? 'secureConnect' : 'connect');
    socket.on('error', report).once('close', () => status('disconnected'));
    new Reader(socket, { ...limits, maxBytes }, reply);
    const write = (bytes: Uint8Array): Promise<void> =>
      new Promise((resolve, reject) => socket.write(bytes, (error) => (error ? reject(error) : resolve())));
    return {
      native: socket,
      close: () => hangUp(socket),
      head,
      request: (_pattern, envelope) => write(envelope),
      event: (pattern, payload, sending) => write(writeEnvelope(head(pattern, sending), payload, maxBytes)),
    };
  };
}

/** Sends what is queued and closes, without waiting more than a second for a peer that does not read. */
async function hangUp(socket: Socket): Promise<void> {
  if (socket.destroyed) return;
  const timer = setTimeout(() => socket.destroy(), 1000);
  await new Promise((resolve) => socket.once('close', resolve).end());
  clearTimeout(timer);
}
