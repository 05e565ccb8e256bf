import { array, f64, i8, i64, NsonField, option, string, struct, u8, u16, variant } from 'nson';
import { make, refusedAs, twin } from '../twin.js';

class Old {
  @NsonField(string) name!: string;
  @NsonField(u8, { default: 0 }) retired!: number;
  @NsonField(string) owner!: string;
}

/** Drops a field, makes one optional, adds three and changes the order. */
class New {
  @NsonField(array(Old), { default: () => [] }) history!: Old[];
  @NsonField(option(string)) owner!: string | null;
  @NsonField(string, { optional: true }) note?: string;
  @NsonField(string) name!: string;
  @NsonField(option(i8)) floor!: number | null;
}

class Renamed {
  @NsonField(string, { aliases: ['name'] }) label!: string;
  @NsonField(string) owner!: string;
}

const narrow = struct({ count: u8 });
const wide = struct({ count: i64 });
const oldEvent = variant({ Off: null, Dim: struct({ to: u8 }) });
const newEvent = variant({ Off: null, Dim: struct({ to: u8, millis: option(u16) }), Blink: u8 });

const old = (retired: number) => make(Old, { name: 'lamp', retired, owner: 'ada' });
const bare = make(New, { history: [], owner: 'ada', name: 'lamp', floor: null });
const full = make(New, { ...bare, history: [old(1), old(2)], note: 'moved', floor: -1 });
const renamed = make(Renamed, { label: 'lamp', owner: 'ada' });
const oldEvents = [{ tag: 'Off' }, { tag: 'Dim', value: { to: 5 } }];
const newEvents = (millis: number | null) => [{ tag: 'Off' }, { tag: 'Dim', value: { to: 5, millis } }];

export const evolution = {
  'new class reads old bytes': twin(Old, old(7), { type: New, value: bare }),
  'old class reads new bytes': twin(New, full, { type: Old, value: old(0) }),
  'old class refuses a new null': refusedAs(New, make(New, { ...bare, owner: null }), Old, 'TYPE_MISMATCH', 'owner'),
  'new name reads the old one': twin(Old, old(7), { type: Renamed, value: renamed }),
  'old name misses the new one': refusedAs(Renamed, renamed, Old, 'MISSING_FIELD', 'name'),
  'wider integer reads old bytes': twin(narrow, { count: 200 }, { type: wide, value: { count: 200n } }),
  'narrower integer reads what fits': twin(wide, { count: 100n }, { type: narrow, value: { count: 100 } }),
  'narrower integer refuses the rest': refusedAs(wide, { count: 256n }, narrow, 'INVALID_VALUE', 'count'),
  'float reads an old integer': twin(narrow, { count: 200 }, { type: struct({ count: f64 }) }),
  'new enum reads old variants': twin(array(oldEvent), oldEvents, { type: array(newEvent), value: newEvents(null) }),
  'old enum reads grown variants': twin(array(newEvent), newEvents(300), { type: array(oldEvent), value: oldEvents }),
  'old enum refuses a new variant': refusedAs(newEvent, { tag: 'Blink', value: 2 }, oldEvent, 'UNKNOWN_VARIANT', ''),
};
