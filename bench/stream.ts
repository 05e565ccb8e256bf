// Times `decodeStream` by chunk size, as a share of the speed of `decodePrefix` on the same values in one buffer.
// It measures the built package: `npm run build`, then `npx tsx bench/stream.ts [ROUNDS]`.
import assert from 'node:assert/strict';
import { array, bool, codec, f64, NsonField, type Options, string, u16, u32 } from 'nson';
import { bincode } from 'nson/bincode';
import { mbon } from 'nson/mbon';
import { oct } from 'nson/oct';
import { postcard } from 'nson/postcard';
import { decodeStream } from 'nson/stream';
import { tbon } from 'nson/tbon';

const ROUNDS = Number(process.argv[2] ?? 9);
const CHUNK_SIZES = [1, 16, 256, 4096, 65_536];
/** Small chunks get a shorter stream, so that each run takes milliseconds. */
const streamBytes = (chunkSize: number) => Math.min(4_000_000, 20_000 * chunkSize);

class Line {
  @NsonField(string) sku = '';
  @NsonField(u16) quantity = 0;
  @NsonField(f64) price = 0;
}

class Order {
  @NsonField(u32) id = 0;
  @NsonField(string) customer = '';
  @NsonField(string) address = '';
  @NsonField(bool) paid = false;
  @NsonField(array(Line)) lines: Line[] = [];
}

class Tick {
  @NsonField(u32) id = 0;
  @NsonField(u16) level = 0;
}

const lineAt = (index: number) =>
  Object.assign(new Line(), { sku: `SKU-${index % 9973}`, quantity: 1 + (index % 9), price: (index % 5000) / 100 });

const orderAt = (id: number) =>
  Object.assign(new Order(), {
    id,
    customer: `customer-${id % 1000}@example.com`,
    address: `${id % 200} Harbour Road, Portsmouth`,
    paid: id % 3 > 0,
    lines: Array.from({ length: 1 + (id % 9) }, (_, line) => lineAt(id * 9 + line)),
  });

const workloads = [
  { name: 'Orders of 1 to 9 lines', type: Order, valueAt: orderAt },
  { name: 'Two integers', type: Tick, valueAt: (id: number) => Object.assign(new Tick(), { id, level: id % 1000 }) },
];
const formats: Record<string, Options> = {
  NSON: {},
  bincode: { format: bincode },
  Oct: { format: oct },
  mbon: { format: mbon },
  TBON: { format: tbon },
  postcard: { format: postcard },
};

type Workload = (typeof workloads)[number];

/** The median share over rounds that time both ways in turn. A first round, which warms up, is not counted. */
async function shareOf({ type, valueAt }: Workload, options: Options, chunkSize: number): Promise<number> {
  const { encode, decodePrefix } = codec(type, options);
  const messages: Uint8Array[] = [];
  for (let size = 0; size < streamBytes(chunkSize); size += messages[messages.length - 1].length) {
    messages.push(encode(valueAt(messages.length)));
  }
  const bytes = new Uint8Array(Buffer.concat(messages));
  const chunks = Array.from({ length: Math.ceil(bytes.length / chunkSize) }, (_, index) =>
    bytes.subarray(index * chunkSize, (index + 1) * chunkSize),
  );

  function fromBuffer() {
    let sum = 0;
    for (let offset = 0; offset < bytes.length; ) {
      const { value, end } = decodePrefix(bytes, offset);
      sum += value.id;
      offset = end;
    }
    return sum;
  }

  async function fromStream() {
    let sum = 0;
    for await (const value of decodeStream(type, chunks, options)) sum += value.id;
    return sum;
  }

  async function time(sumIds: () => number | Promise<number>) {
    const start = performance.now();
    const sum = await sumIds();
    const elapsed = performance.now() - start;
    assert.equal(sum, (messages.length * (messages.length - 1)) / 2);
    return elapsed;
  }

  const shares: number[] = [];
  for (let round = 0; round <= ROUNDS; round++) shares.push((await time(fromBuffer)) / (await time(fromStream)));
  return shares.slice(1).sort((left, right) => left - right)[ROUNDS >> 1];
}

console.log(`Node ${process.version}; the median of ${ROUNDS} round(s); columns are bytes in a chunk`);
for (const workload of workloads) {
  console.log(`\n| ${workload.name} | ${CHUNK_SIZES.join(' | ')} |\n|---|${'---|'.repeat(CHUNK_SIZES.length)}`);
  for (const [name, options] of Object.entries(formats)) {
    const cells: string[] = [];
    for (const size of CHUNK_SIZES) cells.push(`${(100 * (await shareOf(workload, options, size))).toFixed(1)}%`);
    console.log(`| ${name} | ${cells.join(' | ')} |`);
  }
}
