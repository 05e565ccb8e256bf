// A shape describes a layout once; the values and every library's schema are made from it.
const scalar = (kind, make) => ({ kind, make });
const below = (random, limit) => Math.floor(random() * limit);
const times = (length, make) => Array.from({ length }, (_, index) => make(index));
const integer = (kind, limit) => scalar(kind, (random) => below(random, limit));
const text = (length, letters = 'abcdefghijklmnopqrstuvwxyz    ') => {
  const alphabet = [...letters];
  const letter = (random) => alphabet[below(random, alphabet.length)];
  // Going through bytes gives a flat string, as one from a socket or a database is.
  return scalar('string', (random) =>
    Buffer.from(times(length + below(random, length), () => letter(random)).join('')).toString(),
  );
};
const [u8, u16, u32] = [integer('u8', 100), integer('u16', 1000), integer('u32', 1e9)];
const f64 = scalar('f64', (random) => random() * 180);
const bool = scalar('bool', (random) => random() < 0.5);
const bigint = scalar('i64', (random) => BigInt(below(random, 2 ** 50)) * 4099n);
const date = scalar('date', (random) => new Date(1.7e12 + below(random, 1e11)));
const floats = scalar('floats', (random) => Float64Array.from(times(2000, random)));
const word = text(6);
const list = (item, length) => ({ kind: 'list', item, make: (random) => times(length, () => item.make(random)) });
const option = (item) => ({ kind: 'option', item, make: (random) => (random() < 0.4 ? null : item.make(random)) });
const names = (...all) => ({ kind: 'names', all, make: (random) => all[below(random, all.length)] });
const variant = (cases) => ({
  kind: 'variant',
  cases,
  make(random) {
    const tag = names(...Object.keys(cases)).make(random);
    return { tag, value: cases[tag].make(random) };
  },
});

/** An object with the same keys and mapped values. */
export const mapValues = (object, map) =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [key, map(value, key)]));

let classCount = 0;
function record(fields) {
  const name = `Class${classCount++}`;
  // Compiled from text, so that each class has a constructor of its own with declared fields, as in an application.
  const Class = new Function(`return class ${name} { ${Object.keys(fields).join(';')} }`)();
  const make = (random, Made) =>
    Object.assign(
      Made ? new Made() : {},
      mapValues(fields, (field) => field.make(random)),
    );
  return { kind: 'record', name, Class, fields, make: (random) => make(random, random.instances && Class) };
}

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

/** Each workload is a list of classes, used in turn. */
export const workloads = {
  ...baseWorkloads,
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

/** Distinct messages from a fixed seed: class instances, or the same data as plain objects. */
export function generate(shapes, instances, count = Math.max(8, shapes.length)) {
  let state = 20240607;
  const random = () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
  random.instances = instances;
  return times(count, (index) => shapes[index % shapes.length].make(random));
}
