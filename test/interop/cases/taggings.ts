import {
  array,
  bool,
  type EnumOptions,
  enumeration,
  f64,
  i64,
  NsonClass,
  NsonField,
  type NsonType,
  NsonVariant,
  option,
  record,
  string,
  struct,
  tuple,
  u8,
  u32,
  union,
  unit,
  variant,
} from 'nson';
import { make, refusedAs, twin } from '../twin.js';

class Target {
  @NsonField(string) room!: string;
}

const hall = make(Target, { room: 'hall' });
const color = tuple(u8, u8, u8);
const fade = { to: 10, millis: 1500 };
const payloads = { Stop: null, Level: u8, Color: color, Fade: struct({ to: u8, millis: u32 }), Select: Target };
const commands = {
  Stop: { tag: 'Stop' },
  Level: { tag: 'Level', value: 80 },
  Color: { tag: 'Color', value: [1, 2, 3] },
  Fade: { tag: 'Fade', value: fade },
  Select: { tag: 'Select', value: hall },
};

type Name = keyof typeof payloads;

/** A fresh class for each variant. A transparent class is a newtype or a tuple variant. */
function commandClasses(Base: new () => object) {
  @NsonClass()
  class Stop extends Base {}

  @NsonClass({ transparent: true })
  class Level extends Base {
    @NsonField(u8) level!: number;
  }

  @NsonClass({ transparent: true })
  class Color extends Base {
    @NsonField(color) rgb!: [number, number, number];
  }

  class Fade extends Base {
    @NsonField(u8) to!: number;
    @NsonField(u32) millis!: number;
  }

  @NsonClass({ transparent: true })
  class Select extends Base {
    @NsonField(Target) target!: Target;
  }

  const instances = {
    Stop: new Stop(),
    Level: make(Level, { level: 80 }),
    Color: make(Color, { rgb: [1, 2, 3] }),
    Fade: make(Fade, fade),
    Select: make(Select, { target: hall }),
  };
  return { classes: { Stop, Level, Color, Fade, Select }, instances };
}

/** One enum under a tagging, with a case for each way to declare it. */
function tagged(label: string, tagging: EnumOptions, names = Object.keys(payloads) as Name[]) {
  const pick = <All extends Record<Name, unknown>>(all: All) =>
    Object.fromEntries(names.map((name) => [name, all[name]]));
  const each = (all: Record<Name, unknown>) => names.map((name) => all[name]);

  @NsonClass(tagging)
  class Command {}

  const members = commandClasses(class {});
  const subclasses = commandClasses(Command);
  for (const [index, name] of names.entries()) NsonVariant(name, { index })(subclasses.classes[name]);
  return {
    [`${label} variant`]: twin(array(variant(pick(payloads), tagging)), each(commands)),
    [`${label} union`]: twin(array(union(pick(members.classes), tagging)), each(members.instances)),
    [`${label} subclasses`]: twin(array(Command), each(subclasses.instances)),
    [`${label} subclass as its own type`]: twin(subclasses.classes.Fade, subclasses.instances.Fade),
  };
}

@NsonClass({ transparent: true })
class Wrapped {
  @NsonField(Target) target!: Target;
}

@NsonClass({ denyUnknownFields: true })
class Move {
  @NsonField(string) roomName!: string;
}

const byType = { tag: 'type' };
const texts = record(string);
const internal = variant({ Stop: null, Fade: payloads.Fade, Select: Target }, byType);
const strict = union({ Move }, byType);
const adjacent = variant({ Stop: null, Say: string, Limit: option(u8) }, { tag: 't', content: 'c' });
const tag = enumeration(['Stop', 'Say', 'Limit']);
const loose: NsonType<unknown> = variant(
  { Flag: bool, Small: u8, Large: i64, Real: f64, Text: string, List: array(() => loose) },
  { untagged: true },
);
const listOrTarget = variant({ List: array(u8), Select: Target }, { untagged: true });
const of = (tag: string, value: unknown) => ({ tag, value });

export const taggings = {
  ...tagged('external', {}),

  ...tagged('internal', byType, ['Stop', 'Fade', 'Select']),
  'internal tag beside a unit, a record and a transparent class': twin(
    array(variant({ Nothing: unit, Counts: record(u8), Wrapped }, byType)),
    [of('Nothing', null), of('Counts', { z: 1, a: 2 }), of('Wrapped', make(Wrapped, { target: hall }))],
  ),
  'internal tag beside a number': twin(variant({ Level: u8 }, byType), of('Level', 1)),
  'internal tag under denyUnknownFields': twin(strict, make(Move, { roomName: 'hall' })),
  'internal tag under denyUnknownFields refuses another key': refusedAs(
    texts,
    { type: 'Move', roomName: 'hall', extra: 'x' },
    strict,
    'UNKNOWN_FIELD',
    'extra',
  ),
  'internal tag comes last': twin(
    array(texts),
    [
      { room: 'hall', type: 'Select' },
      { why: 'done', type: 'Stop' },
    ],
    { type: array(internal), value: [commands.Select, commands.Stop] },
  ),
  'internal tag is missing': refusedAs(texts, { room: 'hall' }, internal, 'MISSING_FIELD', 'type'),
  'internal tag is unknown': refusedAs(texts, { type: 'Jump' }, internal, 'UNKNOWN_VARIANT', ''),

  ...tagged('adjacent', { tag: 't', content: 'c' }),
  'adjacent option': twin(array(adjacent), [of('Limit', 1), of('Limit', null)]),
  'adjacent tag comes last': twin(
    struct({ c: string, other: string, t: tag }),
    { c: 'hi', other: 'x', t: 'Say' },
    { type: adjacent, value: of('Say', 'hi') },
  ),
  'adjacent unit with null content': twin(
    struct({ t: tag, c: unit }),
    { t: 'Stop', c: null },
    { type: adjacent, value: commands.Stop },
  ),
  'adjacent option without content': twin(record(tag), { t: 'Limit' }, { type: adjacent, value: of('Limit', null) }),
  'adjacent content is missing': refusedAs(record(tag), { t: 'Say' }, adjacent, 'MISSING_FIELD', 'value'),

  ...tagged('untagged', { untagged: true }),
  'untagged recursion': twin(
    loose,
    of('List', [
      of('Flag', true),
      of('Small', 200),
      of('Large', -1n),
      of('Real', 0.5),
      of('List', [of('Text', 'a'), of('List', [])]),
    ]),
  ),
  'untagged takes the first fit': twin(array(loose), [of('Large', 7n), of('Large', 300n), of('Real', 7)], {
    value: [of('Small', 7), of('Large', 300n), of('Real', 7)],
  }),
  'untagged without a fit': refusedAs(unit, null, listOrTarget, 'TYPE_MISMATCH', ''),
  'untagged map after an array variant': twin(listOrTarget, commands.Select),
  'untagged array after a map variant': twin(
    variant({ Select: Target, List: array(u8) }, { untagged: true }),
    of('List', [1, 2]),
  ),
};
