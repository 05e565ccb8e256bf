import 'reflect-metadata';
import { Logger } from '@nestjs/common';
import * as plain from '@nestjs/mapped-types';
import * as swagger from '@nestjs/swagger';
import { Exclude, Expose, instanceToPlain, plainToInstance, Transform } from 'class-transformer';
import { IsNotEmpty, Max, validateSync } from 'class-validator';
import { array, deserialize, NsonClass, NsonField, option, serialize, string, u8, u64 } from 'nson';
import { fromJson, toJson } from 'nson/json';
import { IntersectionType, OmitType, PartialType, PickType } from 'nson/nest/mapped-types';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { refuseStockMappedType } from '../../src/nest/mapped-types/stock.js';

class Entity {
  @NsonField(u64) rowId!: bigint;
}

@NsonClass({ renameAll: 'snake_case', denyUnknownFields: true })
class Lamp extends Entity {
  @NsonField() @IsNotEmpty() displayName!: string;
  @NsonField(u8, { default: 50, aliases: ['lvl'], skipIf: (level) => level === 50 }) @Max(100) dimLevel = 50;
  @NsonField(option(string)) roomName: string | null = 'hall';
  @NsonField(string, { optional: true }) @Exclude() secret?: string;
  describe() {
    return this.displayName;
  }
}

class Place {
  @NsonField(u8, { name: 'fl' }) @Max(9) floor = 1;
}

const make = <T extends object>(Class: new () => T, values: Partial<T>) => Object.assign(new Class(), values);
const failing = (value: object) => validateSync(value).map(({ property }) => property);

test('a mapped type leaves a computed field out, with its validators', () => {
  class Person {
    @NsonField(string) @IsNotEmpty() first = 'Ada';
    @NsonField(string, { computed: true }) @IsNotEmpty() get greeting() {
      return `Hello, ${this.first}`;
    }
  }
  for (const Mapped of [PartialType(Person), OmitType(Person, []), IntersectionType(Person)]) {
    const value = fromJson(Mapped, { first: 'Eve', greeting: 'Hi' });
    expect([toJson(value), failing(value)]).toEqual([{ first: 'Eve' }, []]);
  }
});

describe('PartialType', () => {
  class Patch extends PartialType(Lamp) {}

  test.each([
    [{}, {}],
    [{ roomName: null }, { room_name: null }],
    [{ roomName: 'attic' }, { room_name: 'attic' }],
    [{ dimLevel: 50 }, { dim_level: 50 }],
    [
      { displayName: 'a', rowId: 1n },
      { rowId: '1', display_name: 'a' },
    ],
  ])('carries exactly %o', (values, json) => {
    const patch = make(Patch, values);
    expect(JSON.stringify(toJson(patch))).toBe(JSON.stringify(json));
    expect({ ...deserialize(Patch, serialize(patch)) }).toStrictEqual(values);
    expect({ ...fromJson(Patch, json) }).toStrictEqual(values);
  });

  test('keeps aliases and denyUnknownFields, and puts no null in a field without option', () => {
    expect(fromJson(Patch, { lvl: 3 }).dimLevel).toBe(3);
    expect(() => fromJson(Patch, { other: 3 })).toThrow(/other/);
    expect({ ...fromJson(Patch, { dim_level: null }) }).toStrictEqual({});
  });

  test('validates only what is there', () => {
    expect(failing(new Patch())).toEqual([]);
    expect(failing(make(Patch, { dimLevel: 101, displayName: '' }))).toEqual(['displayName', 'dimLevel']);
  });

  test('leaves a flattened class out or takes it whole', () => {
    class Placed {
      @NsonField(Place, { flatten: true }) place!: Place;
    }
    expect(fromJson(PartialType(Placed), {}).place).toBeUndefined();
    expect(fromJson(PartialType(Placed), { fl: 2 }).place).toStrictEqual(make(Place, { floor: 2 }));
  });
});

test('a class that picks everything writes the bytes of its source', () => {
  const values = { rowId: 7n, displayName: 'desk', secret: 's' };
  const All = PickType(Lamp, ['secret', 'roomName', 'dimLevel', 'displayName', 'rowId']);
  expect(serialize(make(All, values))).toEqual(serialize(make(Lamp, values)));
});

test('OmitType keeps defaults and validators, and can be extended', () => {
  class NewLamp extends OmitType(Lamp, ['rowId', 'displayName']) {
    @NsonField(u8) portNumber = 2;
  }
  expect(toJson(new NewLamp())).toEqual({ room_name: 'hall', portNumber: 2 });
  expect(fromJson(NewLamp, { portNumber: 1 })).toMatchObject({ dimLevel: 50, roomName: null });
  expect(failing(make(NewLamp, { dimLevel: 101 }))).toEqual(['dimLevel']);
});

test('IntersectionType joins in order, and the types nest', () => {
  const Both = IntersectionType(Place, PartialType(PickType(Lamp, ['dimLevel', 'rowId'])), Entity);
  const both = make(Both, { floor: 10, dimLevel: 101, rowId: 1n });
  expect(JSON.stringify(toJson(both))).toBe('{"fl":10,"rowId":"1","dim_level":101}');
  expect(failing(both)).toEqual(['floor', 'dimLevel']);
  expect(() => fromJson(Both, { fl: 1 })).toThrow(/rowId/);
  expect(() => IntersectionType(Place, class Bare {})).toThrow(/Bare cannot be mapped/);
});

test('class-transformer hides and transforms as it does for the source', () => {
  class Patch extends PartialType(Lamp) {}
  expect(instanceToPlain(make(Patch, { secret: 's', dimLevel: 1 }))).toEqual({ dimLevel: 1 });

  @Exclude()
  class User {
    @NsonField(string) @Expose() @Transform(({ value }) => `${value}!`, { toClassOnly: true }) name = 'a';
    @NsonField(string, { optional: true }) hash? = 'h';
  }
  class Picked extends PickType(User, ['name', 'hash']) {}
  class Joined extends IntersectionType(User, Place, User) {}
  expect(instanceToPlain(new Picked())).toEqual({ name: 'a' });
  expect(instanceToPlain(new Joined())).toEqual({ name: 'a', floor: 1 });
  expect(plainToInstance(Joined, { name: 'b' }).name).toBe('b!');
});

describe.each([
  ['@nestjs/mapped-types', plain],
  ['@nestjs/swagger', swagger as unknown as typeof plain],
])('the mapped types of %s', (_, nest) => {
  const ours = expect.objectContaining({
    code: 'INVALID_SCHEMA',
    message: expect.stringContaining('nson/nest/mapped-types'),
  });

  test.each<[string, () => new () => object]>([
    ['PartialType', () => nest.PartialType(Entity)],
    ['PickType', () => nest.PickType(Lamp, ['dimLevel'])],
    ['OmitType', () => nest.OmitType(Entity, [])],
    ['IntersectionType', () => nest.IntersectionType(Entity, Place)],
    ['two of them', () => nest.PartialType(nest.PickType(Entity, ['rowId']))],
  ])('%s is refused with the name of ours', (_, derive) => {
    class Bare extends derive() {}
    class Extended extends derive() {
      @NsonField(u8) extra = 1;
    }
    for (const Class of [Bare, Extended]) {
      expect(() => serialize(new Class())).toThrow(ours);
      expect(() => toJson([new Class()], { type: array(Class) })).toThrow(ours);
      expect(() => deserialize(Class, serialize(new Place()))).toThrow(ours);
    }
    expect(() => PartialType(Extended)).toThrow(ours);
    class Holder {
      @NsonField() inner: Bare = new Bare();
    }
    expect(() => serialize(new Holder())).toThrow(ours);
  });

  function verdictOn(Mapped) {
    const warn = vi.spyOn(Logger.prototype, 'warn').mockImplementation(() => {});
    onTestFinished(() => warn.mockRestore());
    class Dto extends Mapped {}
    try {
      refuseStockMappedType(Dto);
      refuseStockMappedType(Dto);
    } catch (error) {
      expect(error).toEqual(ours);
      return 'refused';
    }
    if (warn.mock.calls.length === 0) return 'left alone';
    expect(warn.mock.calls).toEqual([[expect.stringMatching(/^Dto has no layout.*nson\/nest\/mapped-types/)]]);
    return 'warned';
  }

  class Login {
    @IsNotEmpty() displayName!: string;
    @Max(100) dimLevel!: number;
  }
  class DecoratedLogin extends Login {
    @NsonField(u8) extra = 1;
  }
  // This one has a layout, and holds the validators of Login too.
  PartialType(DecoratedLogin);
  class NewLamp extends nest.OmitType(Lamp, ['dimLevel']) {}
  class Unmarked {}

  test.each<[string, string, () => unknown]>([
    ['a validator with an argument', 'refused', () => nest.PickType(Lamp, ['dimLevel'])],
    ['a validator without one', 'refused', () => nest.PickType(Lamp, ['displayName'])],
    ['a class in between', 'refused', () => nest.PartialType(NewLamp)],
    ['one of ours in between', 'refused', () => nest.PartialType(OmitType(Lamp, ['secret']))],
    ['one source of two', 'refused', () => nest.IntersectionType(Login, Place)],
    ['only the names of its sources', 'refused', () => nest.IntersectionType(Entity, Entity)],
    ['like validators on a class without a layout', 'left alone', () => nest.PartialType(Login)],
    ['the same, twice removed', 'left alone', () => nest.PartialType(nest.PickType(Login, ['displayName']))],
    ['no trace of its source', 'warned', () => nest.OmitType(Unmarked, [])],
    ['no trace of one source', 'warned', () => nest.IntersectionType(Login, Entity)],
  ])('a class with %s is %s', (_, verdict, derive) => {
    expect(verdictOn(derive())).toBe(verdict);
  });

  test('a lost layout never passes in silence', () => {
    for (const Mapped of [nest.PartialType(Entity), nest.OmitType(Entity, []), nest.PickType(Entity, ['rowId'])]) {
      expect(verdictOn(Mapped)).not.toBe('left alone');
      vi.restoreAllMocks();
    }
  });
});

test("a class of the user's is not taken for a mapped type by its name, nor run to find out", () => {
  class PartialLamp {}
  const PickList = vi.fn(class {});
  Object.defineProperty(PickList, 'name', { value: 'PickList' });
  for (const Base of [PartialLamp, PickList]) {
    class Own extends Base {
      @NsonField(u8) level = 1;
    }
    refuseStockMappedType(Base);
    expect(toJson({ level: 2 }, { type: Own })).toEqual({ level: 2 });
  }
  expect(PickList).not.toHaveBeenCalled();
});
