import { codec, convert, NsonField, option, record, string, struct, u8 } from 'nson';
import { mbon } from 'nson/mbon';
import { tbon } from 'nson/tbon';
import { describe, expect, it } from 'vitest';

const stacks: string[] = [];
const traced = (level: number) => {
  stacks.push(new Error().stack ?? '');
  if (level === 13) throw new Error('unlucky');
  return level;
};

class Place {
  @NsonField(convert(u8, { to: traced, from: traced })) floor = 1;
  @NsonField(string, { optional: true }) room?: string;
}
class Device {
  @NsonField(string) name = 'lamp';
  @NsonField(Place, { flatten: true }) place = new Place();
}
class Owner {
  @NsonField(string) owner = 'ada';
}
class Report {
  @NsonField(u8) id = 4;
  @NsonField(Device, { flatten: true }) device = new Device();
  @NsonField(option(Owner), { flatten: true }) owned: Owner | null = null;
  @NsonField(record(u8), { flatten: true }) others: Record<string, number> = {};
  @NsonField(u8) last = 9;
}

function outcome(action: () => unknown) {
  try {
    return { value: action() };
  } catch ({ code, path, offset, message }) {
    return { code, path, offset, message };
  }
}

describe.each([{}, { format: mbon }, { format: tbon }])('flattened fields in format %#', (options) => {
  const [generated, closures] = [true, false].map((jit) => codec(Report, { ...options, jit }));
  const inRoom = Object.assign(new Device(), { place: Object.assign(new Place(), { room: 'hall' }) });
  const reports = [{}, { device: inRoom }, { owned: new Owner() }, { others: { a: 1, b: 2 } }].map((changes) =>
    Object.assign(new Report(), changes),
  );

  it('are written and read by the code of their holder', () => {
    stacks.length = 0;
    generated.decode(generated.encode(new Report()));
    expect(stacks.map((stack) => /\b(write|read)_Report_/.exec(stack)?.[1])).toEqual(['write', 'read']);
    expect(stacks.join()).not.toMatch(/key-table|keyed-reader|members/);
  });

  it('give the bytes and values of the closures', () => {
    for (const report of reports) {
      expect(generated.encode(report)).toEqual(closures.encode(report));
      expect(generated.decode(closures.encode(report))).toStrictEqual(report);
    }
  });

  it('give the errors of the closures for wrong values', () => {
    const places = [{ floor: 13 }, { floor: 256 }, { floor: 1, room: 5 }, null];
    const wrong = [...places.map((place) => ({ device: { name: 'x', place } })), { others: { id: 1 } }, { owned: 3 }];
    for (const changes of wrong) {
      const report = Object.assign(new Report(), changes);
      const expected = outcome(() => closures.encode(report));
      expect(expected.code).toBeDefined();
      expect(outcome(() => generated.encode(report))).toEqual(expected);
    }
  });

  it('give the results of the closures for damaged bytes', () => {
    for (const bytes of reports.map(closures.encode)) {
      for (let at = 0; at < bytes.length; at++) {
        for (const byte of [0, 13, bytes[at] ^ 1, 255]) {
          const damaged = bytes.with(at, byte);
          expect(outcome(() => generated.decode(damaged))).toEqual(outcome(() => closures.decode(damaged)));
        }
      }
    }
  });

  it('name the flattened field whose constructor fails', () => {
    class Broken {
      @NsonField(u8) level = traced(13);
    }
    class Holder {
      @NsonField(u8) id = 1;
      @NsonField(Broken, { flatten: true }) broken?: Broken;
    }
    const bytes = codec(struct({ id: u8, level: u8 }), options).encode({ id: 1, level: 2 });
    const [first, second] = [true, false].map((jit) => outcome(() => codec(Holder, { ...options, jit }).decode(bytes)));
    expect(first).toEqual(second);
    expect(first.message).toMatch(/broken.*new Broken\(\) failed/);
  });
});
