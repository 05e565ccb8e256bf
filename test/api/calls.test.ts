import { array, binary, bounded, f64, NsonField, option, record, string, struct, tuple, u8, u16, variant } from 'nson';
import { describe, expect, it } from 'vitest';
import { failure } from '../support/failure.js';
import { formats } from '../support/formats.js';

class Sample {
  @NsonField(string) device = 'küche';
  @NsonField(array(u16)) values = [1, 300];
  @NsonField(f64) mean = 0.5;
}

describe.each(formats)('a codec in $name', ({ encode, codecOf, ...format }) => {
  const sample = new Sample();
  const bytes = encode(Sample, sample);

  it('has members that work on their own', () => {
    const { encode: write, decode: read, sizeOf } = codecOf(Sample);
    expect([sample].map(write)).toEqual([bytes]);
    expect([bytes].map(read)).toStrictEqual([sample]);
    expect(sizeOf(sample)).toBe(bytes.length);
    expect(failure(() => sizeOf({ ...sample, mean: 'x' }))).toMatchObject({ code: 'INVALID_VALUE', path: 'mean' });
  });

  it.each([undefined, 0, 3])('encodes into a target at offset %s and touches nothing else', (offset) => {
    for (const spare of [0, 1, 100]) {
      const start = 2 + (offset ?? 0);
      const memory = new Uint8Array(start + bytes.length + spare + 2).fill(0xaa);
      const expected = memory.slice();
      expected.set(bytes, start);
      expect(codecOf(Sample).encodeInto(sample, memory.subarray(2, -2), offset)).toBe(bytes.length);
      expect(memory).toEqual(expected);
    }
  });

  it('refuses every target that is too small, and stays inside it', () => {
    for (let room = 0; room < bytes.length; room++) {
      const memory = new Uint8Array(bytes.length + 8);
      expect(failure(() => codecOf(Sample).encodeInto(sample, memory.subarray(0, room))).code).toBe('LIMIT_EXCEEDED');
      expect(memory.subarray(room).some(Boolean)).toBe(false);
    }
  });

  it('never writes to a target again', () => {
    const target = new Uint8Array(bytes.length);
    codecOf(Sample).encodeInto(sample, target);
    encode(string, 'something else');
    expect(target).toEqual(bytes);
  });

  it('decodes one value after another', () => {
    const row = Uint8Array.of(...bytes, ...bytes, 0xff);
    const { decodePrefix } = codecOf(Sample);
    expect(decodePrefix(row)).toStrictEqual({ value: sample, end: bytes.length });
    expect(decodePrefix(row, bytes.length)).toStrictEqual({ value: sample, end: bytes.length * 2 });
    expect(failure(() => decodePrefix(row.subarray(0, -2), bytes.length)).code).toBe('TRUNCATED');
    expect(failure(() => decodePrefix(bytes, bytes.length)).code).toBe('TRUNCATED');
  });

  it.each([-1, 0.5, Number.NaN, 1000])('refuses the offset %d', (offset) => {
    const { encodeInto, decodePrefix } = codecOf(Sample);
    expect(failure(() => encodeInto(sample, new Uint8Array(200), offset)).message).toContain('offset');
    expect(failure(() => decodePrefix(bytes, offset)).message).toContain('offset');
  });

  it.each([[null], [undefined], ['text'], [[1, 2]], [5]])('refuses %j as bytes', (input) => {
    expect(failure(() => codecOf(Sample).decode(input)).code).toBe('INVALID_VALUE');
    expect(failure(() => codecOf(Sample).encodeInto(sample, input)).code).toBe('INVALID_VALUE');
  });

  it.each([
    [f64, 1],
    [option(u16), 65_535],
    [bounded(string, 4), '""""'],
    [tuple(u8, f64), [255, 1]],
    [array(f64, { length: 2 }), [1, 2]],
    [struct({ list: array(u16, { max: 2 }) }), { list: [65_535, 65_535] }],
    [variant({ Stop: null, Level: f64 }), { tag: 'Level', value: 1 }],
  ])('knows the largest size of a bounded type (%#)', (type, largest) => {
    const spare = codecOf(type).maxSize - encode(type, largest).length;
    expect(format.sharesTags ? [0, 1] : [0]).toContain(spare);
  });

  it('knows no largest size for other types', () => {
    class Chain {
      @NsonField(option(() => Chain)) next = null;
    }
    for (const type of [string, binary, array(u8), record(u8), array(string, { max: 1 }), Sample, Chain]) {
      expect(codecOf(type).maxSize).toBeUndefined();
    }
  });
});
