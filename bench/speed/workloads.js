import {
  bigint,
  bool,
  date,
  dictionary,
  f64,
  floats,
  isoDate,
  list,
  names,
  option,
  record,
  text,
  times,
  u8,
  u16,
  u32,
  union,
  uuid,
  variant,
  word,
} from './shapes.js';

/** A class of so many mixed fields. */
export const wide = (count, prefix = 'field', wrap = (shape) => shape) =>
  record(
    Object.fromEntries(times(count, (index) => [`${prefix}${index}`, wrap([u32, word, f64, bool, u16][index % 5])])),
  );

const reading = record({ device: word, sequence: u32, celsius: f64, humidity: u8, charging: bool });
const line = record({ sku: word, quantity: u16, price: f64 });
const products = (letters) =>
  record({
    products: list(
      record({ title: text(20, letters), description: text(150, letters), tags: list(text(5, letters), 4) }),
      20,
    ),
  });
const nested = (depth) => record(depth ? { level: u16, label: word, child: nested(depth - 1) } : { level: u16 });
const many = (item) => record({ items: list(item, 50) });

/** A batch of so many readings. */
export const batch = (length) => record({ readings: list(reading, length) });

/** The workloads that bench/rust knows too. */
export const baseWorkloads = {
  reading: [reading],
  order: [record({ id: u32, customer: text(12), paid: bool, lines: list(line, 5) })],
  batch: [batch(200)],
  products: [products()],
  catalog: [
    record({
      aisles: list(record({ label: word, shelves: list(record({ label: word, lines: list(line, 5) }), 4) }), 4),
    }),
  ],
  geometry: [record({ rings: list(record({ coordinates: list(f64, 100) }), 8) })],
};

const ticket = record({
  id: uuid,
  subject: text(18),
  priority: names('Low', 'Normal', 'High', 'Urgent'),
  assignee: option(uuid),
  openedAt: isoDate,
  closedAt: option(date),
  replies: u16,
});
const payments = {
  Card: record({ cents: u32, holder: text(10), network: names('Visa', 'Mastercard', 'Amex') }),
  Transfer: record({ cents: u32, reference: text(14), instant: bool }),
  Voucher: record({ code: word, share: f64 }),
  Refund: record({ cents: u32, reason: option(text(16)) }),
};
const headers = ['accept', 'host', 'origin', 'referer', 'user-agent', 'x-request-id', 'x-tenant', 'x-trace'];
const stock = dictionary(
  u16,
  times(60, (index) => `bin-${(index * 7919).toString(36)}`),
  0.5,
);
const columns = [uuid, word, date, u32, names('Draft', 'Live', 'Archived'), option(word), bool, f64];
const entity = (index) =>
  record(Object.fromEntries(times(3 + (index % 8), (at) => [`column${index}x${at}`, columns[(3 * index + at) % 8]])));

/** The kinds of data that applications send. */
export const applicationWorkloads = {
  ticket: [ticket],
  inbox: [record({ cursor: option(word), tickets: list(ticket, 30) })],
  dictionaries: [record({ headers: dictionary(text(10), headers), stock })],
  unions: [many(union(payments))],
  tagged: [many(union(payments, { tag: 'kind' }))],
  entities: times(80, entity),
};

/** Each workload is a list of classes, used in turn. */
export const workloads = {
  ...baseWorkloads,
  ...applicationWorkloads,
  wide: [wide(100)],
  deep: [nested(24)],
  unicode: [products('aeiéüñжизнь東京語🙂 ')],
  optional: [many(wide(8, 'field', option))],
  enums: [many(record({ state: names('Pending', 'Paid', 'Shipped', 'Returned'), count: u16 }))],
  variants: [many(variant({ Level: u16, Note: word, Sale: line }))],
  bigints: [many(record({ id: bigint, balance: bigint }))],
  dates: [many(record({ created: date, updated: date }))],
  typed: [record({ samples: floats })],
  classes: times(200, (index) => wide(4 + (index % 7), `key${index}x`)),
};
