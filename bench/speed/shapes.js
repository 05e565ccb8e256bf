// A shape describes a layout once; the values and every library's schema are made from it.
const scalar = (kind, make) => ({ kind, make });
const below = (random, limit) => Math.floor(random() * limit);
/** A list made from its indexes. */
export const times = (length, make) => Array.from({ length }, (_, index) => make(index));
const integer = (kind, limit) => scalar(kind, (random) => below(random, limit));
/** From `length` to twice as many letters. */
export const text = (length, letters = 'abcdefghijklmnopqrstuvwxyz    ') => {
  const alphabet = [...letters];
  const letter = (random) => alphabet[below(random, alphabet.length)];
  // Going through bytes gives a flat string, as one from a socket or a database is.
  return scalar('string', (random) =>
    Buffer.from(times(length + below(random, length), () => letter(random)).join('')).toString(),
  );
};
/** Integers below a hundred, a thousand and a billion. */
export const [u8, u16, u32] = [integer('u8', 100), integer('u16', 1000), integer('u32', 1e9)];
/** A float with all its digits. */
export const f64 = scalar('f64', (random) => random() * 180);
/** True or false. */
export const bool = scalar('bool', (random) => random() < 0.5);
/** An integer beyond what a number holds. */
export const bigint = scalar('i64', (random) => BigInt(below(random, 2 ** 50)) * 4099n);
/** A date that travels as a timestamp. */
export const date = scalar('date', (random) => new Date(1.7e12 + below(random, 1e11)));
/** A `Float64Array` of 2,000. */
export const floats = scalar('floats', (random) => Float64Array.from(times(2000, random)));
/** A short string. */
export const word = text(6);
/** An array of so many items. */
export const list = (item, length) => ({
  kind: 'list',
  item,
  make: (random) => times(length, () => item.make(random)),
});
/** The item, or null two times in five. */
export const option = (item) => ({
  kind: 'option',
  item,
  make: (random) => (random() < 0.4 ? null : item.make(random)),
});
/** An enum of names. */
export const names = (...all) => ({ kind: 'names', all, make: (random) => all[below(random, all.length)] });
/** An enum with data, as `{ tag, value }`. */
export const variant = (cases) => ({
  kind: 'variant',
  cases,
  make(random) {
    const tag = names(...Object.keys(cases)).make(random);
    return { tag, value: cases[tag].make(random) };
  },
});

/** A date that travels as text. */
export const isoDate = scalar('isoDate', date.make);
/** A uuid, as text. */
export const uuid = scalar('uuid', (random) => {
  const hex = Buffer.from(times(16, () => below(random, 256))).toString('hex');
  return Buffer.from(hex.replace(/(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-')).toString();
});
/** An object that has each of `keys` with the chance `share`. It is parsed, as one from a request is. */
export const dictionary = (item, keys, share = 1) => ({
  kind: 'dictionary',
  item,
  make(random) {
    const present = keys.filter(() => random() < share);
    return JSON.parse(JSON.stringify(Object.fromEntries(present.map((key) => [key, item.make(random)]))));
  },
});
/** One of several classes. Plain data names its class in the key `kind`. */
export const union = (cases, tagging) => ({
  kind: 'union',
  cases,
  tagging,
  make(random) {
    const kind = names(...Object.keys(cases)).make(random);
    return random.instances ? cases[kind].make(random) : { kind, ...cases[kind].make(random) };
  },
});

/** An object with the same keys and mapped values. */
export const mapValues = (object, map) =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [key, map(value, key)]));

let classCount = 0;
/** A class. */
export function record(fields) {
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
