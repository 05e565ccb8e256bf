import { array, bounded, i16, map, NsonClass, NsonField, option, record, string, struct, tuple, u8 } from 'nson';
import { describe, expect, it } from 'vitest';
import { decorate, make } from '../support/classes.js';
import { failure } from '../support/failure.js';
import { formats } from '../support/formats.js';
import { messageIn } from '../support/message.js';

class Probe {
  @NsonField(u8, { name: 'temp', aliases: ['t', 'temperature'] }) celsius = 21;
  @NsonField(string) room = 'hall';
}

class Sparse {
  @NsonField(array(u8), { default: () => [], skipIf: (tags) => tags.length === 0 }) tags = [1];
  @NsonField(option(string), { skipIf: (note) => note === null }) note: string | null = 'new';
  @NsonField(u8, { optional: true, skipIf: (level) => level.toFixed() === '0' }) level?: number;
  @NsonField(u8) id = 7;
}

class Point {
  @NsonField(u8) x = 1;
  @NsonField(u8) y = 2;
}
class Marker {
  @NsonField(string) label = 'door';
  @NsonField(Point, { flatten: true }) at = new Point();
  @NsonField(u8) size = 3;
}
class Open {
  @NsonField(u8, { aliases: ['no'] }) id = 7;
  @NsonField(record(string), { flatten: true }) rest: Record<string, string> = {};
}

@NsonClass({ denyUnknownFields: true })
class Strict {
  @NsonField(u8, { aliases: ['no'] }) id = 7;
}

@NsonClass({ transparent: true })
class Name {
  @NsonField(bounded(string, 8)) text = 'ada';
}

describe.each(formats)('attributes in $name', (format) => {
  const { encode, decode, roundTrip, codecOf, keyed } = format;
  const message = messageIn(format);

  describe('aliases', () => {
    it('are never written', () => {
      expect(encode(Probe, new Probe())).toEqual(message({ temp: 21, room: 'hall' }));
      expect(roundTrip(Probe, new Probe())).toStrictEqual(new Probe());
    });

    it.runIf(keyed).each(['temp', 't', 'temperature'])('let the field be read under %s', (key) => {
      const expected = make(Probe, { celsius: 5, room: 'attic' });
      expect(decode(Probe, message({ [key]: 5, room: 'attic' }))).toStrictEqual(expected);
      expect(decode(Probe, message({ room: 'attic', [key]: 5 }))).toStrictEqual(expected);
      expect(failure(() => decode(Probe, message({ [key]: 'warm', room: 'attic' }))).path).toBe('celsius');
    });

    it.runIf(keyed)("do not include a renamed field's own name", () => {
      const error = failure(() => decode(Probe, message({ celsius: 5, room: 'attic' })));
      expect(error).toMatchObject({ code: 'MISSING_FIELD', path: 'celsius', message: expect.stringMatching('"temp"') });
    });

    it.runIf(keyed).each([
      ['temp', 't'],
      ['t', 'temp'],
      ['t', 'temperature'],
    ])('refuse a message with both %s and %s', (first, second) => {
      const error = failure(() => decode(Probe, message({ [first]: 1, room: 'attic', [second]: 2 })));
      expect(error).toMatchObject({ code: 'MALFORMED', path: 'celsius' });
      expect(error.message).toContain(`"${first}" and "${second}"`);
    });

    it.runIf(keyed)('win over a default', () => {
      const Level = decorate(class {}, { level: [u8, { aliases: ['l'], default: 9 }], id: [u8] });
      expect(decode(Level, message({ l: 1, id: 2 })).level).toBe(1);
    });
  });

  describe.runIf(keyed)('skipIf', () => {
    it('leaves out the keys, and reads each gap by its rule', () => {
      const bytes = encode(Sparse, make(Sparse, { tags: [], note: null, level: 0 }));
      expect(bytes).toEqual(message({ id: 7 }));
      expect(decode(Sparse, bytes)).toStrictEqual(make(Sparse, { tags: [], note: null }));
    });

    it('keeps every other value in its place', () => {
      const value = make(Sparse, { level: 4 });
      expect(encode(Sparse, value)).toEqual(message({ tags: [1], note: 'new', level: 4, id: 7 }));
      expect(roundTrip(Sparse, value)).toStrictEqual(value);
    });

    it('is not asked about an optional field that is undefined', () => {
      expect(encode(Sparse, new Sparse())).toEqual(message({ tags: [1], note: 'new', id: 7 }));
    });

    it('is asked once, and its error is the cause', () => {
      const asked: unknown[] = [];
      const cause = new Error('undecided');
      const skipIf = (level: unknown) => {
        if (asked.push(level) > 1) throw cause;
        return false;
      };
      const Asking = decorate(class {}, { level: [u8, { default: 0, skipIf }] });
      encode(Asking, { level: 1 });
      expect(failure(() => encode(Asking, { level: 2 }))).toMatchObject({ path: 'level', cause });
      expect(asked).toEqual([1, 2]);
    });
  });

  describe.runIf(keyed)('flatten of a class', () => {
    it('puts its fields in the place of the field', () => {
      expect(encode(Marker, new Marker())).toEqual(message({ label: 'door', x: 1, y: 2, size: 3 }));
    });

    it('gathers them from anywhere into an instance', () => {
      const bytes = message({ y: 6, size: 4, at: 'unknown', label: 'gate', x: 5 });
      const expected = make(Marker, { label: 'gate', at: make(Point, { x: 5, y: 6 }), size: 4 });
      expect(decode(Marker, bytes)).toStrictEqual(expected);
    });

    it('names the way through the class in an error', () => {
      const errors = [
        failure(() => encode(Marker, make(Marker, { at: make(Point, { y: 256 }) }))),
        failure(() => encode(Marker, make(Marker, { at: null }))),
        failure(() => decode(Marker, message({ label: '', x: 1, y: 'two', size: 3 }))),
        failure(() => decode(Marker, message({ label: '', x: 1, size: 3 }))),
      ];
      expect(errors.map(({ code, path }) => `${code} ${path}`)).toEqual([
        'INVALID_VALUE at.y',
        'INVALID_VALUE at',
        'TYPE_MISMATCH at.y',
        'MISSING_FIELD at.y',
      ]);
    });

    it('goes through several levels, each with its own attributes', () => {
      class Site {
        @NsonField(Marker, { flatten: true }) marker = new Marker();
        @NsonField(Probe, { flatten: true }) probe = new Probe();
        @NsonField(Sparse, { flatten: true }) sparse = make(Sparse, { tags: [], note: null });
      }
      const marker = { label: 'door', x: 1, y: 2, size: 3 };
      expect(encode(Site, new Site())).toEqual(message({ ...marker, temp: 21, room: 'hall', id: 7 }));
      expect(decode(Site, message({ id: 7, room: 'hall', t: 21, ...marker }))).toStrictEqual(new Site());
    });

    it('lets the flattened class hold the outer one', () => {
      class Links {}
      const Chain = decorate(class {}, { id: [u8], links: [() => Links, { flatten: true }] });
      decorate(Links, { next: [option(Chain)] });
      const link = (id: number, next: unknown) => make(Chain, { id, links: make(Links, { next }) });
      const chain = link(1, link(2, null));
      expect(roundTrip(Links, make(Links, { next: chain })).next).toStrictEqual(chain);
      expect(roundTrip(Chain, chain)).toStrictEqual(chain);
    });
  });

  describe.runIf(keyed).each([
    ['optional', Point, { optional: true }, undefined],
    ['an option', option(Point), {}, null],
  ])('flatten of a class that is %s', (_, type, options, none) => {
    const Pin = decorate(class {}, { at: [type, { ...options, flatten: true }], id: [u8] });

    it('has all of its keys or none', () => {
      expect(encode(Pin, { at: none, id: 7 })).toEqual(message({ id: 7 }));
      expect(decode(Pin, message({ id: 7 })).at).toBe(none);
      expect(encode(Pin, { at: new Point(), id: 7 })).toEqual(message({ x: 1, y: 2, id: 7 }));
      expect(decode(Pin, message({ y: 2, id: 7, x: 1 })).at).toStrictEqual(new Point());
    });

    it('does not take half of the class for none of it', () => {
      const error = failure(() => decode(Pin, message({ x: 1, id: 7 })));
      expect(error).toMatchObject({ code: 'MISSING_FIELD', path: 'at.y' });
    });
  });

  describe.runIf(keyed)('flatten of a record', () => {
    it('keeps the unknown keys, and writes them again', () => {
      const bytes = message({ id: 1, zone: 'b', rest: 'c', area: 'a' });
      const open = decode(Open, bytes);
      expect(open).toStrictEqual(make(Open, { id: 1, rest: { zone: 'b', rest: 'c', area: 'a' } }));
      expect(encode(Open, open)).toEqual(bytes);
    });

    it('is empty and fresh when every key is known', () => {
      const [first, second] = [decode(Open, message({ no: 7 })), decode(Open, message({ no: 7 }))];
      expect(first).toStrictEqual(new Open());
      expect(first.rest).not.toBe(second.rest);
    });

    it('leaves the keys of a flattened class to it, also one that is declared later', () => {
      const Both = decorate(class {}, { rest: [record(u8), { flatten: true }], at: [Point, { flatten: true }] });
      expect({ ...decode(Both, message({ x: 1, z: 3, y: 2 })) }).toStrictEqual({ rest: { z: 3 }, at: new Point() });
    });

    it('keeps __proto__ as a key', () => {
      const bytes = message({ id: 1, ['__proto__']: 'text' });
      const open = decode(Open, bytes);
      expect(Object.entries(open.rest)).toEqual([['__proto__', 'text']]);
      expect(encode(Open, open)).toEqual(bytes);
    });

    it.each(['id', 'no'])('refuses to write the key %s, which a field has', (key) => {
      const error = failure(() => encode(Open, make(Open, { rest: { [key]: 'twice' } })));
      expect(error).toMatchObject({ code: 'INVALID_VALUE', path: `rest.${key}` });
    });

    it('checks the values', () => {
      const error = failure(() => decode(Open, message({ id: 1, zone: 2 })));
      expect(error).toMatchObject({ code: 'TYPE_MISMATCH', path: 'rest.zone' });
    });
  });

  it.skipIf(keyed).each([
    ['skipIf', [u8, { default: 0, skipIf: (level) => level === 0 }]],
    ['flatten', [Point, { flatten: true }]],
    ['flatten', [option(Point), { flatten: true }]],
    ['flatten', [record(u8), { flatten: true }]],
  ])('refuses %s, which needs keys (%#)', (attribute, culprit) => {
    const error = failure(() => codecOf(decorate(class Keyless {}, { culprit })));
    expect(error).toMatchObject({ code: 'INVALID_SCHEMA', path: 'culprit' });
    expect(error.message).toMatch(new RegExp(`Keyless\\.culprit: .*${attribute}`));
  });

  describe('renameAll', () => {
    it.each([
      ['lowercase', 'device_url http_server ipv4_address'],
      ['UPPERCASE', 'DEVICE_URL HTTP_SERVER IPV4_ADDRESS'],
      ['PascalCase', 'DeviceUrl HttpServer Ipv4Address'],
      ['camelCase', 'deviceUrl httpServer ipv4Address'],
      ['snake_case', 'device_url http_server ipv4_address'],
      ['SCREAMING_SNAKE_CASE', 'DEVICE_URL HTTP_SERVER IPV4_ADDRESS'],
      ['kebab-case', 'device-url http-server ipv4-address'],
      ['SCREAMING-KEBAB-CASE', 'DEVICE-URL HTTP-SERVER IPV4-ADDRESS'],
    ])('in %s gives %s', (renameAll, keys) => {
      const bytes = message(Object.fromEntries(keys.split(' ').map((key, index) => [key, index])));
      for (const names of ['deviceURL HTTPServer ipv4Address', 'device_url http_server ipv4_address']) {
        const Host = decorate(class {}, Object.fromEntries(names.split(' ').map((name) => [name, [u8]])));
        NsonClass({ renameAll })(Host);
        const host = make(Host, Object.fromEntries(names.split(' ').map((name, index) => [name, index])));
        expect(encode(Host, host)).toEqual(bytes);
        expect(decode(Host, bytes)).toStrictEqual(host);
      }
    });

    it('leaves alone a name, an alias, and the fields of a base, a subclass and a nested class', () => {
      class Base {
        @NsonField(u8) baseField = 1;
      }
      @NsonClass({ renameAll: 'kebab-case' })
      class Renamed extends Base {
        @NsonField(u8, { aliases: ['oldField'] }) ownField = 2;
        @NsonField(u8, { name: 'keptName' }) namedField = 3;
        @NsonField(Base) nestedField = new Base();
      }
      class Sub extends Renamed {
        @NsonField(u8) subField = 4;
      }
      const tail = { keptName: 3, 'nested-field': { baseField: 1 }, subField: 4 };
      expect(encode(Sub, new Sub())).toEqual(message({ baseField: 1, 'own-field': 2, ...tail }));
      expect(decode(Sub, message({ baseField: 1, oldField: 9, ...tail })).ownField).toBe(9);
      expect(failure(() => encode(Sub, make(Sub, { ownField: -1 }))).path).toBe('ownField');
    });
  });

  describe('denyUnknownFields', () => {
    it('changes nothing for known keys and aliases', () => {
      expect(encode(Strict, new Strict())).toEqual(message({ id: 7 }));
      expect(decode(Strict, message({ no: 1 })).id).toBe(1);
    });

    it.runIf(keyed).each([
      { extra: 1, id: 7 },
      { id: 7, extra: 1 },
    ])('names the unknown key in %j, and the known ones', (held) => {
      const error = failure(() => decode(struct({ held: Strict }), message({ held })));
      expect(error).toMatchObject({ code: 'UNKNOWN_FIELD', path: 'held.extra', offset: expect.any(Number) });
      expect(error.message).toContain('"id"');
    });

    it.runIf(keyed)('passes to a subclass that does not turn it off, and not to a nested class', () => {
      class Heir extends Strict {
        @NsonField(Point) at = new Point();
      }
      @NsonClass({ denyUnknownFields: false })
      class Lenient extends Heir {}
      const known = { id: 7, at: { x: 1, y: 2, z: 3 } };
      expect(decode(Heir, message(known))).toStrictEqual(new Heir());
      expect(failure(() => decode(Heir, message({ ...known, extra: 1 }))).code).toBe('UNKNOWN_FIELD');
      expect(decode(Lenient, message({ ...known, extra: 1 }))).toStrictEqual(new Lenient());
    });

    it.runIf(keyed)('knows the keys of a flattened class', () => {
      class Placed extends Strict {
        @NsonField(Point, { flatten: true }) at = new Point();
      }
      expect(decode(Placed, message({ y: 2, id: 7, x: 1 }))).toStrictEqual(new Placed());
      expect(failure(() => decode(Placed, message({ y: 2, id: 7, x: 1, z: 3 }))).path).toBe('z');
    });
  });

  describe('transparent', () => {
    it('sends a class as its only field', () => {
      expect(encode(Name, new Name())).toEqual(encode(string, 'ada'));
      expect(decode(array(Name), encode(array(string), ['bo']))).toStrictEqual([make(Name, { text: 'bo' })]);
      expect(codecOf(Name).maxSize).toBe(codecOf(bounded(string, 8)).maxSize);
    });

    it("keeps the checks of the field's type", () => {
      const errors = [
        failure(() => encode(tuple(Name), [make(Name, { text: 'far too long' })])),
        failure(() => decode(tuple(Name), encode(tuple(string), ['far too long']))),
        failure(() => encode(tuple(Name), ['ada'])),
      ];
      for (const error of errors) expect(error).toMatchObject({ code: 'INVALID_VALUE', path: '[0]' });
    });

    it("serves as a map's key", () => {
      const ages = new Map([[new Name(), 36]]);
      expect(encode(map(Name, u8), ages)).toEqual(encode(record(u8), { ada: 36 }));
      expect(roundTrip(map(Name, u8), ages)).toStrictEqual(ages);
    });

    it('builds the instance through create', () => {
      @NsonClass({ transparent: true, create: ({ degrees }) => new Angle(degrees) })
      class Angle {
        @NsonField(i16) readonly degrees: number;
        constructor(degrees: number) {
          this.degrees = degrees % 360;
        }
      }
      expect(decode(Angle, encode(i16, 450))).toStrictEqual(new Angle(90));
    });

    it('may hold itself', () => {
      @NsonClass({ transparent: true })
      class Tree {
        @NsonField(array(() => Tree)) children: Tree[] = [];
      }
      const tree = make(Tree, { children: [new Tree(), new Tree()] });
      expect(encode(Tree, tree)).toEqual(encode(array(array(u8)), [[], []]));
      expect(roundTrip(Tree, tree)).toStrictEqual(tree);
    });

    it.runIf(keyed)('reads a missing key as the empty option that it wraps', () => {
      @NsonClass({ transparent: true })
      class Limit {
        @NsonField(option(u8)) most: number | null = 1;
      }
      expect(decode(struct({ limit: Limit }), message({})).limit).toStrictEqual(make(Limit, { most: null }));
    });
  });
});
