import * as nson from 'nson';
import { array, binary, bounded, map, option, record, Slot, string, struct, tuple, u8, variant } from 'nson';
import { describe, expect, test } from 'vitest';
import { decorate } from '../support/classes.js';
import { failure } from '../support/failure.js';
import { formats } from '../support/formats.js';
import { taggingsOf } from '../support/random-attributes.js';

const Lamp = struct({ name: bounded(string, 8), level: u8 });

describe.each(formats)('$name', (format) => {
  const slotOf = (type, options?) => new Slot(type, { ...format.options, ...options });

  test('every write lands at the start of the one buffer, and a failed one changes nothing', () => {
    const slot = slotOf(Lamp);
    slot.write({ name: 'landing', level: 1 });
    const message = slot.write({ name: 'desk', level: 2 });
    expect(message.buffer).toBe(slot.buffer.buffer);
    expect(message.byteOffset).toBe(0);
    const before = slot.buffer.slice();
    expect(failure(() => slot.write({ name: 'hall', level: 256 }))).toMatchObject({
      code: 'INVALID_VALUE',
      path: 'level',
    });
    expect(failure(() => slot.write({ name: 'far too long', level: 1 })).path).toBe('name');
    expect(slot.buffer).toEqual(before);
    expect(slot.read(message.length)).toEqual({ name: 'desk', level: 2 });
  });

  test('read takes exactly the given bytes', () => {
    const slot = slotOf(Lamp);
    const bytes = format.encode(Lamp, { name: 'desk', level: 2 });
    slot.buffer.set(bytes);
    expect(slot.read(bytes.length)).toEqual({ name: 'desk', level: 2 });
    expect(failure(() => slot.read(bytes.length - 1)).code).toBe('TRUNCATED');
    expect(failure(() => slot.read(bytes.length + 1)).code).toBe('TRAILING_BYTES');
    for (const length of [-1, 0.5, Number.NaN, undefined, '3', slot.buffer.length + 1]) {
      expect(failure(() => slot.read(length)).code).toBe('INVALID_VALUE');
    }
  });

  class Link {}
  decorate(Link, { next: [option(() => Link)] });
  const flat = (type) => decorate(class {}, { id: [u8], rest: [type, { flatten: true }] });
  const Note = struct({ text: string });

  test.each([
    ['', 'the value has no bound on its length; use bounded(string', string],
    ['inner.data', 'bounded(binary', struct({ id: u8, inner: struct({ data: option(binary) }) })],
    ['list', 'array(item, { max })', struct({ list: array(u8) })],
    ['list[0].text', 'bounded(string', struct({ list: array(Note, { max: 2 }) })],
    ['[1]', 'array(item, { max })', tuple(u8, nson.set(u8))],
    ['samples', 'array(item, { max })', struct({ samples: nson.typedArray(Float32Array) })],
    ['byName', 'is a map', struct({ byName: map(string, u8) })],
    ['next', 'recursive', Link],
    ...taggingsOf(format).map((tagging) => [
      'event.value.text',
      'in the variant "Say"',
      struct({ event: variant({ Stop: null, Dim: Lamp, Say: Note }, tagging) }),
    ]),
    ...(format.keyed
      ? [
          ['value.text', 'in the variant "Say"', variant({ Dim: Lamp, Say: Note }, { untagged: true })],
          ['rest.text', 'bounded(string', flat(Note)],
          ['rest', 'is a map', flat(record(u8))],
          ['extra', 'is dynamic', struct({ extra: nson.dynamic })],
        ]
      : []),
  ])('an unbounded type is refused at "%s": %s', (path, words, type) => {
    const error = failure(() => slotOf(type));
    expect(error).toMatchObject({ code: 'INVALID_SCHEMA', path });
    expect(error.message).toContain(path);
    expect(error.message).toContain(words);
  });

  test('a bound above maxBytes, or beyond any memory, is refused', () => {
    const { maxSize } = format.codecOf(Lamp);
    expect(slotOf(Lamp, { maxBytes: maxSize }).buffer.length).toBe(maxSize);
    expect(failure(() => slotOf(Lamp, { maxBytes: maxSize - 1 })).code).toBe('LIMIT_EXCEEDED');
    const vast = [1, 2, 3, 4].reduce((item) => array(item, { max: 60_000 }), u8);
    expect(failure(() => slotOf(vast)).message).toContain('raise maxBytes');
    expect(failure(() => slotOf(vast, { maxBytes: Number.POSITIVE_INFINITY })).code).toBe('LIMIT_EXCEEDED');
  });
});

test('the largest document fills its slot', () => {
  const slot = new Slot(Lamp, { document: true });
  const lamp = { name: '12345678', level: 1 };
  expect(slot.write(lamp).length).toBe(slot.buffer.length);
  expect(slot.read(slot.buffer.length)).toEqual(lamp);
});

test('instanceof knows a slot from another copy of the package', () => {
  expect(new Slot(u8)).toBeInstanceOf(Slot);
  expect(Slot.name).toBe('Slot');
  expect({ [Symbol.for('nson.Slot')]: true } instanceof Slot).toBe(true);
  expect({} instanceof Slot).toBe(false);
});
