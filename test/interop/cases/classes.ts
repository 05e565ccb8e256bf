import {
  array,
  binary,
  bool,
  f32,
  fixed,
  Id,
  i16,
  i32,
  NsonClass,
  NsonField,
  option,
  string,
  struct,
  timestamp,
  u8,
  u16,
  u32,
} from 'nson';
import { make, series, twin } from '../twin.js';
import { sampleId } from './times.js';

class Position {
  @NsonField(i16) x!: number;
  @NsonField(i16) y!: number;
}

@NsonClass()
class Empty {}

@NsonClass({ create: ({ x, y }) => new Pinned(x, y) })
class Pinned {
  @NsonField(i16) readonly x: number;
  @NsonField(i16) readonly y: number;
  readonly label: string;

  constructor(x: number, y: number) {
    this.x = x;
    this.y = y;
    this.label = `${x},${y}`;
  }
}

class Reading {
  @NsonField(Id) id!: Id;
  @NsonField(timestamp('s')) at!: Date;
  @NsonField(fixed(i16, 100)) celsius!: number;
  @NsonField(u8) humidity!: number;
  @NsonField(binary) raw!: Uint8Array;
}

class Route {
  @NsonField(Position) start!: Position;
  @NsonField(array(Position)) stops!: Position[];
  @NsonField(option(Position)) end!: Position | null;
}

class Device {
  @NsonField(u16) serial!: number;
  @NsonField(string) label!: string;
}

class Lamp extends Device {
  @NsonField(u8) level!: number;
  @NsonField(u32) override serial = 0;
}

class Tree {
  @NsonField(i32) value!: number;
  @NsonField(array(() => Tree)) children!: Tree[];
}

class Link {
  @NsonField(u8) value!: number;
  @NsonField(option(() => Link)) next!: Link | null;
}

class Renamed {
  @NsonField(u32, { name: 'device-id' }) deviceId!: number;
  @NsonField(f32, { name: '温度' }) temperature!: number;
  @NsonField(bool, { name: `a"b'c\\` }) quoted!: boolean;
}

class OldSettings {
  @NsonField(string) host!: string;
}

class Settings {
  @NsonField(string, { optional: true }) note?: string;
  @NsonField(u16, { default: 1883 }) port!: number;
  @NsonField(string) host!: string;
  @NsonField(array(string), { default: () => [] }) tags!: string[];
  @NsonField(option(u32)) timeout!: number | null;
}

const at = (x: number, y: number) => make(Position, { x, y });
const tree = (value: number, ...children: Tree[]) => make(Tree, { value, children });
const chain = series(20, (value) => value).reduce<Link | null>((next, value) => make(Link, { value, next }), null);
const oldSettings = make(OldSettings, { host: 'hub' });
const bareSettings = make(Settings, { port: 1883, host: 'hub', tags: [], timeout: null });
const fullSettings = make(Settings, { note: 'upstairs', port: 8883, host: 'hub', tags: ['tls'], timeout: 30 });
const reading = make(Reading, {
  id: sampleId,
  at: new Date(1_718_000_000_000),
  celsius: -12.34,
  humidity: 61,
  raw: Uint8Array.of(0xde, 0xad),
});

export const classes = {
  class: twin(Position, at(3, -4)),
  'class without fields': twin(Empty, new Empty()),
  'class made by create': twin(Pinned, new Pinned(5, 6)),
  "class with NSON's own types": twin(Reading, reading),
  'class nested': twin(Route, make(Route, { start: at(0, 0), stops: [at(1, 2), at(3, 4)], end: null })),
  'class in an array': twin(array(Position), [at(1, 2), at(3, 4)]),
  struct: twin(struct({ x: i16, y: i16 }), { x: 3, y: -4 }),
  inheritance: twin(Lamp, make(Lamp, { serial: 70_000, label: 'desk', level: 80 })),
  'recursion through an array': twin(Tree, tree(1, tree(2, tree(3)), tree(4))),
  'recursion through an option': twin(option(Link), chain),
  name: twin(Renamed, make(Renamed, { deviceId: 9, temperature: 21.5, quoted: true })),
  'optional present': twin(Settings, fullSettings),
  'optional absent': twin(Settings, bareSettings),
  'default fills missing keys': twin(OldSettings, oldSettings, { type: Settings, value: bareSettings }),
  'unknown keys are skipped': twin(Settings, fullSettings, { type: OldSettings, value: oldSettings }),
  'keys in another order': twin(struct({ y: i16, x: i16 }), { y: 2, x: 1 }, { type: Position, value: at(1, 2) }),
};
