// A weather server and its client over UDP, in Oct. Each side has two slots: one for requests and one for replies.
import { createSocket, type Socket } from 'node:dgram';
import { on, once } from 'node:events';
import { bounded, enumeration, fixed, type Infer, i16, NsonError, Slot, string, struct, variant } from 'nson';
import { oct } from 'nson/oct';

const Request = struct({ city: bounded(string, 32) });
const Reply = variant({
  Weather: struct({ celsius: fixed(i16, 10), sky: enumeration(['Clear', 'Cloudy', 'Rain']) }),
  UnknownCity: null,
  BadRequest: null,
});

const slots = () => ({ request: new Slot(Request, { format: oct }), reply: new Slot(Reply, { format: oct }) });

/** Gives `undefined` for a datagram that is not a message. */
function receive<T>(slot: Slot<T>, datagram: Uint8Array): T | undefined {
  if (datagram.length > slot.buffer.length) return undefined;
  slot.buffer.set(datagram);
  try {
    return slot.read(datagram.length);
  } catch (error) {
    if (error instanceof NsonError) return undefined;
    throw error;
  }
}

/** A slot's bytes must stay as they are until the socket has sent them, so wait for this before the next write. */
function send(socket: Socket, bytes: Uint8Array, to: { port: number; address: string }): Promise<void> {
  return new Promise((resolve, reject) => {
    socket.send(bytes, to.port, to.address, (error) => (error ? reject(error) : resolve()));
  });
}

const reports = new Map<string, Infer<typeof Reply>>([
  ['Bergen', { tag: 'Weather', value: { celsius: 7.5, sky: 'Rain' } }],
  ['Córdoba', { tag: 'Weather', value: { celsius: 31.2, sky: 'Clear' } }],
]);

async function serve(socket: Socket): Promise<void> {
  const { request, reply } = slots();
  for await (const [datagram, sender] of on(socket, 'message', { close: ['close'] })) {
    const asked = receive(request, datagram);
    const answer: Infer<typeof Reply> = asked
      ? (reports.get(asked.city) ?? { tag: 'UnknownCity' })
      : { tag: 'BadRequest' };
    await send(socket, reply.write(answer), sender);
  }
}

const server = createSocket('udp4').bind(0, '127.0.0.1');
const client = createSocket('udp4').bind(0, '127.0.0.1');
await Promise.all([once(server, 'listening'), once(client, 'listening')]);
const serving = serve(server);

const { request, reply } = slots();
console.log(`a request takes at most ${request.buffer.length} bytes, a reply ${reply.buffer.length}`);
// → a request takes at most 34 bytes, a reply 6

async function ask(bytes: Uint8Array): Promise<Infer<typeof Reply> | undefined> {
  // UDP may lose a datagram, so do not wait for ever.
  const answered = once(client, 'message', { signal: AbortSignal.timeout(10_000) });
  const [[datagram]] = await Promise.all([answered, send(client, bytes, server.address())]);
  return receive(reply, datagram);
}

for (const city of ['Bergen', 'Córdoba', 'Atlantis']) console.log(city, await ask(request.write({ city })));
// → Bergen { tag: 'Weather', value: { celsius: 7.5, sky: 'Rain' } }
// → Córdoba { tag: 'Weather', value: { celsius: 31.2, sky: 'Clear' } }
// → Atlantis { tag: 'UnknownCity' }

console.log(await ask(Uint8Array.of(0xff)));
// → { tag: 'BadRequest' }

client.close();
server.close();
await serving;
