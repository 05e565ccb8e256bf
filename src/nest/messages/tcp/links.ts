import { once } from 'node:events';
import { connect, createServer, type Socket } from 'node:net';
import {
  type ConnectionOptions,
  connect as connectTls,
  createServer as createTlsServer,
  type TlsOptions,
} from 'node:tls';
import { TcpContext, TcpSocket } from '@nestjs/microservices';
import { ReplaySubject } from 'rxjs';
import { string } from '../../../layout/scalars.js';
import { checkUnsent } from '../backlog.js';
import { checkSize, entryOf, type Head, metadataOf, NO_DATA, readEnvelope, writeEnvelope } from '../envelope.js';
import type { Dial, Inbox, Listen, Sending } from '../link.js';
import { hangUp, readMaps, write } from './socket.js';

const KEEP_ALIVE_MILLISECONDS = 30_000;

/** Where a TCP microservice listens. */
export interface TcpOptions<Tls> {
  /** Default: `localhost`. */
  host?: string;
  /** The port to listen on, or to connect to. */
  port: number;
  /** With these options of `node:tls`, the connection is encrypted. */
  tlsOptions?: Tls;
}

/** The server's side of TCP. */
export function listenOnTcp({ host = 'localhost', port, tlsOptions }: TcpOptions<TlsOptions>): Listen {
  return async (inbox) => {
    const sockets = new Set<Socket>();
    const accept = (socket: Socket): void => {
      sockets.add(socket.once('close', () => sockets.delete(socket)));
      serve(socket, inbox);
    };
    const server = tlsOptions ? createTlsServer(tlsOptions, accept) : createServer(accept);
    inbox.listeners.subscribe(([event, listener]) => server.on(event, listener));
    await once(server.listen(port, host), 'listening');
    server.on('error', (error) => inbox.report(error, 'the server'));
    return {
      native: server,
      stop: async () => void server.close(),
      async close() {
        if (server.listening) server.close();
        await Promise.all([...sockets].map(hangUp));
      },
    };
  };
}

function serve(socket: Socket, inbox: Inbox): void {
  const peer = `${socket.remoteAddress}:${socket.remotePort}`;
  const abandoned = new ReplaySubject<void>(1);
  const socketRef = new SocketRef(socket);
  socket.setNoDelay().setKeepAlive(true, KEEP_ALIVE_MILLISECONDS);
  socket.on('error', (error) => inbox.report(error, peer)).once('close', () => abandoned.next());
  socket.on('drain', () => socket.resume());

  async function reply(bytes: Uint8Array): Promise<void> {
    if (!socket.writable) return;
    try {
      checkUnsent(socket.writableLength, inbox.maxBytes);
      // A peer that does not read its replies cannot ask for more.
      if (!socket.write(bytes)) socket.pause();
    } catch (thrown) {
      socket.destroy(thrown as Error);
    }
  }

  readMaps(socket, inbox.maxBytes, (bytes) => {
    try {
      const envelope = readEnvelope(bytes);
      const route = entryOf(envelope, 'pattern', string);
      const context = new TcpContext([socketRef, route, metadataOf(envelope)]);
      if (envelope.id) inbox.request({ route, envelope, size: bytes.length, context, reply, abandoned });
      else inbox.event(route, envelope.data ?? NO_DATA, context);
    } catch (thrown) {
      inbox.report(thrown, peer);
    }
  });
}

/** Nest's wrapper around the socket, for `getSocketRef()`. It neither reads nor writes. */
class SocketRef extends TcpSocket {
  protected handleData(): void {}

  protected handleSend(_message: unknown, callback?: (error: Error) => void): void {
    callback?.(new Error('Return a result from the handler instead of writing to the socket'));
  }
}

const head = (pattern: string, { metadata }: Sending): Head => ({ pattern, ...(metadata && { metadata }) });

/** The client's side of TCP. */
export function dialTcp({ host = 'localhost', port, tlsOptions }: TcpOptions<ConnectionOptions>): Dial {
  return async (caller) => {
    const socket = tlsOptions ? connectTls({ ...tlsOptions, host, port }) : connect({ host, port });
    caller.listeners.subscribe(([event, listener]) => socket.on(event, listener));
    await once(socket, tlsOptions ? 'secureConnect' : 'connect');
    socket.setNoDelay().setKeepAlive(true, KEEP_ALIVE_MILLISECONDS);
    socket.on('error', caller.dropped).once('close', () => caller.dropped());
    readMaps(socket, caller.maxBytes, caller.reply);
    return {
      native: socket,
      close: () => hangUp(socket),
      head,
      request: (_route, envelope) => write(socket, envelope),
      async event(pattern, payload, sending) {
        const envelope = writeEnvelope(head(pattern, sending), payload);
        checkSize(envelope.length, caller.maxBytes);
        await write(socket, envelope);
      },
    };
  };
}
