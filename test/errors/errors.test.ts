import fc from 'fast-check';
import { array, convert, map, NsonClass, NsonError, NsonField, record, set, string, struct, tuple, u8 } from 'nson';
import { describe, expect, it } from 'vitest';
import { decorate } from '../support/classes.js';
import { failure } from '../support/failure.js';
import { formats } from '../support/formats.js';
import { layoutsWithValues } from '../support/random-layouts.js';

const orderOf = (quantity) => struct({ lines: array(struct({ quantity })) });

describe.each(formats)('errors in $name', (format) => {
  const { encode, decode, roundTrip } = format;

  it('say where, what was expected and what was found', () => {
    const error = failure(() => encode(orderOf(u8), { lines: [{ quantity: 1 }, { quantity: 2 }, { quantity: 300 }] }));
    expect(error).toBeInstanceOf(Error);
    expect(error).toMatchObject({ name: 'NsonError', code: 'INVALID_VALUE', path: 'lines[2].quantity' });
    expect(error.offset).toBeUndefined();
    for (const part of ['lines[2].quantity', 'u8', '300']) expect(error.message).toContain(part);
    expect(new Error('other')).not.toBeInstanceOf(NsonError);
  });

  it.each([
    [tuple(u8, array(u8)), [1, [1, -1]], /^\[1\]\[1\]$/],
    [set(u8), new Set([1, -1]), /^\[1\]$/],
    [record(struct({ a: u8 })), { hall: { a: -1 } }, /hall.*\.a$/],
    [map(string, u8), new Map([['hall', -1]]), /hall/],
  ])('have a path through every collection (%#)', (type, value, path) => {
    expect(failure(() => encode(type, value)).path).toMatch(path);
  });

  it('shorten a long value', () => {
    for (const value of ['x'.repeat(9000), 10n ** 9000n, new Array(9000).fill(1)]) {
      expect(failure(() => encode(u8, value)).message.length).toBeLessThan(300);
    }
  });

  it.runIf(format.keyed)('report another type on the wire', () => {
    const bytes = encode(orderOf(string), { lines: [{ quantity: 'two' }] });
    const error = failure(() => decode(orderOf(u8), bytes));
    expect(error).toMatchObject({ code: 'TYPE_MISMATCH', path: 'lines[0].quantity', offset: expect.any(Number) });
    expect(error.message).toMatch(/u8.*string/i);
  });

  it('report every cut of a message as TRUNCATED, though its buffer goes on', () => {
    for (const { layout, value } of fc.sample(layoutsWithValues(format), { seed: 2, numRuns: 40 })) {
      const bytes = encode(layout.type, value);
      for (let length = 0; length < bytes.length; length++) {
        const { code, offset } = failure(() => decode(layout.type, bytes.subarray(0, length)));
        expect([code, offset <= length], `${layout.text} cut at ${length}`).toEqual(['TRUNCATED', true]);
      }
    }
  });

  it.each([
    [u8, 1],
    [orderOf(u8), { lines: [] }],
  ])('report bytes after the value (%#)', (type, value) => {
    const bytes = encode(type, value);
    const error = failure(() => decode(type, Uint8Array.of(7, ...bytes, 0).subarray(1)));
    expect(error).toMatchObject({ code: 'TRAILING_BYTES', path: '', offset: bytes.length });
  });

  describe.each([new RangeError('mine'), 'a thrown string'])("carry the user's %s as their cause", (cause) => {
    const fail = () => {
      throw cause;
    };
    const withAccessor = (accessor: PropertyDescriptor) => {
      class Guarded {}
      Object.defineProperty(Guarded.prototype, 'level', { get: () => 1, set: () => {}, ...accessor });
      return decorate(Guarded, { level: [u8] });
    };
    @NsonClass({ create: fail })
    class Created {
      @NsonField(u8) level = 1;
    }
    const Getter = withAccessor({ get: fail });

    it.each([
      ['to', convert(u8, { to: fail, from: Number }), 1, 'held'],
      ['from', convert(u8, { to: Number, from: fail }), 1, 'held'],
      ['a getter', Getter, new Getter(), 'held.level'],
      ['a setter', withAccessor({ set: fail }), { level: 1 }, 'held.level'],
      ['create', Created, { level: 1 }, 'held'],
    ])('from %s', (_, type, held, path) => {
      const error = failure(() => roundTrip(struct({ held: type }), { held }));
      expect(error.path).toBe(path);
      expect(error.cause).toBe(cause);
    });

    it.runIf(format.keyed)('from a default', () => {
      const Defaulted = decorate(class {}, { level: [u8, { default: fail }] });
      expect(failure(() => decode(Defaulted, encode(struct({}), {})))).toMatchObject({ path: 'level', cause });
    });
  });
});
