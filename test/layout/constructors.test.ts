import { EventEmitter } from 'node:events';
import { convert, i32, NsonClass, NsonField, string, view } from 'nson';
import { fromJson } from 'nson/json';
import { describe, expect, it } from 'vitest';
import { decorate } from '../support/classes.js';
import { failure } from '../support/failure.js';
import { formats } from '../support/formats.js';

/** Each class is given as its body, and has the field `cents`. */
const classOf = (body: string, Base = class {}) =>
  decorate(new Function('Base', `return class Price extends Base { ${body} }`)(Base), { cents: [i32] });

const NEED_ARGUMENTS = {
  'a public property': 'constructor(cents) { this.cents = cents; this.euros = cents / 100; }',
  'a #private property': '#euros; constructor(cents) { this.cents = cents; this.#euros = cents / 100; }',
  'a comparison': 'constructor(cents) { this.cents = cents; this.isDear = cents > 100; }',
  'a test for a value': 'constructor(cents) { this.cents = cents; this.isSet = cents !== undefined; }',
  'a default argument': 'constructor(cents = 0) { this.cents = cents; this.euros = cents / 100; }',
  'a copy': 'constructor(cents) { this.cents = cents; this.original = cents; }',
  'a nested object': 'constructor(cents) { this.cents = cents; this.history = [{ cents }]; }',
  'a method call': 'constructor(cents = 0) { this.cents = cents; this.text = cents.toFixed(2); }',
  'a rounded argument': 'constructor(cents) { this.cents = Math.round(cents); this.euros = cents / 100; }',
  'a range check': "constructor(cents) { if (cents < 0) throw new Error('negative'); this.cents = cents; }",
  'a type check': "constructor(cents = 0) { if (!Number.isInteger(cents)) throw new Error('no'); this.cents = cents; }",
  'a partial': 'constructor(partial) { Object.assign(this, partial); this.euros = this.cents / 100; }',
  'a destructured object': 'constructor({ cents } = {}) { this.cents = cents; this.euros = cents / 100; }',
};

const WORK_WITHOUT = {
  'an argument that is only stored': 'constructor(cents) { this.cents = cents; }',
  'a partial': "note = 'own'; constructor(partial) { Object.assign(this, partial); }",
  'a partial with a default': 'constructor(partial = {}) { if (partial) Object.assign(this, { ...partial }); }',
  'a partial that is read by name': 'constructor(p) { this.cents = p?.cents ?? 0; this.hash = p?.hash; }',
  'a partial that is converted': 'constructor(p) { if (p) this.cents = new URL(p.cents).port; }',
  'a partial that is cloned': 'constructor(partial) { Object.assign(this, structuredClone(partial)); }',
  'a random id and a counter':
    'static count = 0; id = Math.random(); at = new Date(); n = Price.count++; constructor(p) { Object.assign(this, p); }',
  'a dependency': 'constructor(cents, log = console) { this.cents = cents; this.log = log; }',
  'a dependency in an object':
    'constructor(cents, log) { this.cents = cents; this.own = { log, id: Math.random(), self: this }; }',
  'a setter that derives': `get cents() { return this.euros * 100; } set cents(cents) { this.euros = cents / 100; }
    constructor(partial) { Object.assign(this, partial); }`,
  'a setter that checks': `get cents() { return this.kept; } constructor(partial) { Object.assign(this, partial); }
    set cents(cents) { if (!Number.isInteger(cents)) throw new Error('no'); this.kept = cents; }`,
};

const withSuper = (body: string) => body.replace(/(constructor\(.*?\) \{)(?= )/, '$1 super();');

describe.each(formats)('constructors in $name', ({ options, encode, decode, roundTrip }) => {
  it.each(Object.entries(NEED_ARGUMENTS))('refuses to read a class that needs its arguments for %s', (_, body) => {
    const Price = classOf(withSuper(body));
    const bytes = encode(Price, { cents: 250 });
    const calls = [() => decode(Price, bytes), () => view(Price, bytes, options), () => fromJson(Price, { cents: 1 })];
    for (const call of calls) {
      expect(failure(call)).toMatchObject({ code: 'INVALID_SCHEMA', message: expect.stringContaining('create') });
    }
  });

  it.each(Object.entries(WORK_WITHOUT))('reads a class whose constructor takes %s', (_, body) => {
    expect(roundTrip(classOf(withSuper(body)), { cents: 200 }).cents).toBe(200);
  });

  it.each([Error, EventEmitter])('reads a subclass of a built-in class', (Base) => {
    expect(roundTrip(classOf('', Base), { cents: 200 }).cents).toBe(200);
  });

  it('reads a class that derives only a field', () => {
    const Price = classOf('constructor(cents) { super(); this.cents = cents; this.text = String(cents); }');
    decorate(Price, { text: [string] });
    expect(roundTrip(Price, new Price(250))).toStrictEqual(new Price(250));
  });

  it('never constructs a class without parameters more than once for a value', () => {
    let count = 0;
    class Counted {
      @NsonField(convert(i32, { to: Number, from: Number })) cents = ++count;
    }
    roundTrip(Counted, { cents: 1 });
    expect(count).toBe(1);
  });

  it("refuses a subclass that derives a value from an argument which its base's create does not pass", () => {
    const Price = classOf(withSuper(NEED_ARGUMENTS['a public property']));
    NsonClass({ create: (fields, Class) => new Class(fields.cents) })(Price);
    const offerOf = (more: string) =>
      decorate(classOf(`constructor(cents, code = '') { super(cents); this.code = code; ${more} }`, Price), {
        code: [string],
      });
    const [Plain, Derived] = [offerOf(''), offerOf('this.label = code.toUpperCase();')];
    expect(roundTrip(Plain, new Plain(250, 'a'))).toStrictEqual(new Plain(250, 'a'));
    expect(failure(() => roundTrip(Derived, new Derived(250, 'a'))).code).toBe('INVALID_SCHEMA');
  });
});
