import { randomUUID } from 'node:crypto';
import { EventEmitter } from 'node:events';
import type { ConnectionOptions, Msg, MsgHdrs, NatsConnection } from '@nats-io/transport-node';
import { connect as connectNats, headers as createHeaders, NoRespondersError } from '@nats-io/transport-node';
import { NatsContext, Transport } from '@nestjs/microservices';
import { type Broker, type BrokerOptions, dialThrough, listenOn } from '../broker.js';
import { type ClientOptions, NsonClient } from '../client.js';
import { checkSize } from '../envelope.js';
import type { Endpoint } from '../link.js';
import { NsonServer, type ServerOptions } from '../server.js';

/** The options of `NsonNatsServer`. */
export interface NsonNatsServerOptions extends BrokerOptions<ConnectionOptions, string | string[]>, ServerOptions {
  /** The servers of one queue group share the messages: each goes to one of them. A handler may name its own. */
  queue?: string;
}

/** The options of `NsonNatsClient`. */
export interface NsonNatsClientOptions extends BrokerOptions<ConnectionOptions, string | string[]>, ClientOptions {
  /** Sent with every message. A record's own take precedence. */
  headers?: Record<string, string>;
}

/** The `strategy` of a microservice that speaks NSON over NATS. */
export class NsonNatsServer extends NsonServer {
  constructor(options: NsonNatsServerOptions) {
    super(Transport.NATS, listenOn(natsBroker(options)), options, ['url', 'connection', 'queue']);
  }
}

/** A `ClientProxy` that speaks NSON over NATS, and the `customClass` for `ClientsModule`. */
export class NsonNatsClient extends NsonClient {
  constructor(options: NsonNatsClientOptions) {
    super(dialThrough(natsBroker(options)), options, ['url', 'connection', 'headers']);
  }
}

/** An event pattern that also matches requests. In their queue, it would take them from the servers that answer. */
const CATCHES_REQUESTS = /^(?!nson\.request\.)(>|(\*|nson)\.(>|(\*|request)\.))/;

function natsBroker({ url, connection, ...options }: NsonNatsServerOptions & NsonNatsClientOptions): Broker {
  const connect: Broker['connect'] = async (endpoint, subscriptions) => {
    const all = subscriptions.map(({ filters, receive, queue = options.queue }) => {
      const isApart = queue && filters.some((filter) => CATCHES_REQUESTS.test(filter));
      return { filters: filters.map(checked), receive, queue: isApart ? `${queue}.nson-events` : queue || undefined };
    });
    const once = 'reply' in endpoint && { reconnect: false };
    const nats = await connectNats({ maxReconnectAttempts: -1, ...connection, servers: url, ...once });
    watch(nats, endpoint).catch(endpoint.report);

    // A queue gets one copy, whichever of its filters match. Outside a queue, each filter gets its own copy.
    // The message's own reply subject is ignored, since it could name any subject.
    function deliver(to: (typeof all)[number], copy: number, { subject, data, headers }: Msg): void {
      const context = (shown: string): NatsContext => new NatsContext([shown, headers]);
      for (const { filters, receive } of to.queue ? all.filter(({ queue }) => queue === to.queue) : [to]) {
        const index = filters.findIndex((filter) => matches(filter, subject));
        if (to.queue ? index >= 0 : index === copy) receive({ topic: subject, bytes: data, context }, index);
      }
    }
    const open = all.flatMap((to) =>
      to.filters.map((filter, index) =>
        nats.subscribe(filter, {
          queue: to.queue,
          callback: (error, message) => (error ? endpoint.report(error) : deliver(to, index, message)),
        }),
      ),
    );
    await nats.flush().catch((error) => nats.close().then(() => Promise.reject(error)));
    return {
      native: nats,
      close: () => nats.drain().catch(() => nats.close()),
      stop: () => Promise.all(open.splice(0).map((subscription) => subscription.drain())),
      async publish(subject, bytes, { headers: own, metadata, ended } = {}) {
        checkSize(bytes.length, nats.info?.max_payload ?? bytes.length);
        const headers = merge(own, options.headers, nats.info?.headers ? metadata : undefined);
        if (!ended) return nats.publish(checked(subject), bytes, { headers });
        // NATS tells a request's reply subject that nobody has subscribed, but not which request that was.
        const reply = `nson.reply.${randomUUID()}`;
        await new Promise((resolve, reject) => {
          const notices = nats.subscribe(reply, {
            callback(error, notice) {
              if (!error && notice.headers?.code === 503) reject(new NoRespondersError(subject));
            },
          });
          ended.then(() => notices.unsubscribe()).then(resolve, reject);
          nats.publish(checked(subject), bytes, { headers, reply });
        });
      },
    };
  };
  return { requests: 'nson.request.', replies: 'nson.reply.', hasHeaders: true, connect };
}

function matches(filter: string, subject: string): boolean {
  const [wanted, tokens] = [filter.split('.'), subject.split('.')];
  const fits = wanted.at(-1) === '>' ? tokens.length >= wanted.length : tokens.length === wanted.length;
  return fits && wanted.every((token, index) => token === '*' || token === '>' || token === tokens[index]);
}

/** Each source is NATS headers, a plain object or absent. The first that has a name gives its values. */
function merge(...sources: unknown[]): MsgHdrs | undefined {
  let merged: MsgHdrs | undefined;
  for (const source of sources.filter(Boolean) as (MsgHdrs | Record<string, string>)[]) {
    for (const [name, values] of Symbol.iterator in source ? (source as MsgHdrs) : Object.entries(source)) {
      merged ??= createHeaders();
      if (!merged.has(name)) for (const value of [values].flat()) merged.append(name, value);
    }
  }
  return merged;
}

/** White space would end the subject within the line of the protocol. */
function checked(subject: string): string {
  if (/^\S+$/.test(subject)) return subject;
  throw new Error(`${JSON.stringify(subject)} is not a NATS subject`);
}

async function watch(nats: NatsConnection, { status, report, listeners }: Endpoint): Promise<void> {
  const events = new EventEmitter().on('error', report);
  listeners.subscribe(([event, listener]) => events.on(event, listener));
  nats.closed().then((cause) => {
    if (cause) report(cause);
    status('disconnected');
  });
  for await (const change of nats.status()) {
    if (change.type === 'disconnect') status('disconnected');
    else if (change.type === 'reconnect') status('connected');
    try {
      events.emit(change.type, 'error' in change ? change.error : 'server' in change ? change.server : change);
    } catch (thrown) {
      report(thrown);
    }
  }
}
