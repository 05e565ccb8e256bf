import {
  array,
  bool,
  type ClassOptions,
  map,
  NsonClass,
  NsonField,
  option,
  record,
  string,
  struct,
  u8,
  u64,
  unit,
} from 'nson';
import { make, refusedAs, twin } from '../twin.js';

@NsonClass({ renameAll: 'UPPERCASE' })
class Aliased {
  @NsonField(u8, { aliases: ['lvl', 'brightness'] }) level!: number;
}

class Sparse {
  @NsonField(array(string), { default: () => [], skipIf: (tags) => tags.length === 0 }) tags!: string[];
  @NsonField(u8, { default: 3, skipIf: (retries) => retries === 3 }) retries!: number;
  @NsonField(option(string), { skipIf: (note) => note === null }) note!: string | null;
}

class Defaults {
  @NsonField(bool, { default: false }) on!: boolean;
  @NsonField(string, { default: '' }) label!: string;
  @NsonField(u64, { default: 0n }) total!: bigint;
  @NsonField(option(u8), { default: 3 }) limit!: number | null;
}

@NsonClass({ denyUnknownFields: true })
class Strict {
  @NsonField(u8, { aliases: ['lvl'] }) level!: number;
}

@NsonClass({ transparent: true })
class Name {
  @NsonField(string) text!: string;
}

@NsonClass({ transparent: true })
class Names {
  @NsonField(array(Name)) items!: Name[];
}

@NsonClass({ transparent: true })
class Limit {
  @NsonField(option(u8)) value!: number | null;
}

class Team {
  @NsonField(Name) lead!: Name;
  @NsonField(Names) members!: Names;
  @NsonField(Limit) limit!: Limit;
}

function renamed(renameAll: ClassOptions['renameAll']) {
  @NsonClass({ renameAll })
  class Renamed {
    @NsonField(u8) x = 1;
    @NsonField(u8) maxRetryCount = 2;
    @NsonField(u8) deviceURL = 3;
    @NsonField(u8) HTTPServer = 4;
    @NsonField(u8) ipv4Address = 5;
    @NsonField(u8) line_2 = 6;
    @NsonField(u8) _hidden = 7;
    @NsonField(u8, { name: 'own_Name' }) named = 8;
  }
  return twin(Renamed, new Renamed());
}

const bytesByKey = record(u8);
const aliased = (level: number) => make(Aliased, { level });
const strict = make(Strict, { level: 1 });
const name = (text: string) => make(Name, { text });
const defaults = (limit: number | null) => make(Defaults, { on: false, label: '', total: 0n, limit });
const team = (value: number | null) =>
  make(Team, { lead: name('ada'), members: make(Names, { items: [name('bo')] }), limit: make(Limit, { value }) });

export const attributes = {
  'aliases are not written': twin(Aliased, aliased(1)),
  'aliases are read': twin(array(bytesByKey), [{ lvl: 1 }, { brightness: 2 }, { LEVEL: 3 }], {
    type: array(Aliased),
    value: [1, 2, 3].map(aliased),
  }),
  'aliases are not renamed': refusedAs(bytesByKey, { LVL: 1 }, Aliased, 'MISSING_FIELD', 'level'),
  'skipIf keeps every field': twin(Sparse, make(Sparse, { tags: ['a'], retries: 0, note: 'b' })),
  'skipIf drops some fields': twin(Sparse, make(Sparse, { tags: [], retries: 0, note: null })),
  'skipIf drops every field': twin(Sparse, make(Sparse, { tags: [], retries: 3, note: null })),
  'default is written': twin(Defaults, defaults(3)),
  'default leaves a null alone': twin(Defaults, defaults(null)),
  'default of each kind': twin(bytesByKey, { other: 1 }, { type: Defaults, value: defaults(3) }),
  'default does not stand in for a null': refusedAs(record(unit), { label: null }, Defaults, 'TYPE_MISMATCH', 'label'),
  denyUnknownFields: twin(Strict, strict),
  'denyUnknownFields takes an alias': twin(bytesByKey, { lvl: 1 }, { type: Strict, value: strict }),
  'denyUnknownFields refuses another key': refusedAs(
    bytesByKey,
    { level: 1, extra: 2 },
    Strict,
    'UNKNOWN_FIELD',
    'extra',
  ),
  transparent: twin(Name, name('ada')),
  'transparent fields': twin(array(Team), [team(4), team(null)]),
  'transparent map key': twin(map(Name, u8), new Map([[name('ada'), 1]])),
  'transparent option may be missing': twin(
    struct({ lead: string, members: array(string) }),
    { lead: 'ada', members: ['bo'] },
    { type: Team, value: team(null) },
  ),
  'renameAll lowercase': renamed('lowercase'),
  'renameAll UPPERCASE': renamed('UPPERCASE'),
  'renameAll PascalCase': renamed('PascalCase'),
  'renameAll camelCase': renamed('camelCase'),
  'renameAll snake_case': renamed('snake_case'),
  'renameAll SCREAMING_SNAKE_CASE': renamed('SCREAMING_SNAKE_CASE'),
  'renameAll kebab-case': renamed('kebab-case'),
  'renameAll SCREAMING-KEBAB-CASE': renamed('SCREAMING-KEBAB-CASE'),
};
