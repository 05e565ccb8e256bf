// A report of Matter device attributes: inheritance, a union of classes, nullable and optional values.
import {
  array,
  bool,
  bounded,
  deserialize,
  fixed,
  i16,
  NsonField,
  option,
  serialize,
  string,
  u8,
  u16,
  u32,
  u64,
  union,
} from 'nson';

class Cluster {
  @NsonField(u16) endpoint = 1;
  @NsonField(u32, { name: 'data_version' }) dataVersion = 0;
}

class OnOff extends Cluster {
  @NsonField(bool, { name: 'on_off' }) on = false;
}

class LevelControl extends Cluster {
  @NsonField(option(u8), { name: 'current_level' }) level: number | null = null;
}

class TemperatureMeasurement extends Cluster {
  /** Null while the device has no measurement. */
  @NsonField(option(fixed(i16, 100)), { name: 'measured_value' }) celsius: number | null = null;
}

class Report {
  @NsonField(u64) node!: bigint;
  @NsonField(bounded(string, 32), { optional: true }) label?: string;
  @NsonField(array(union({ OnOff, LevelControl, TemperatureMeasurement })))
  clusters!: (OnOff | LevelControl | TemperatureMeasurement)[];
}

const report = new Report();
report.node = 0xdeda_0000_0001_0001n;
report.label = 'Hall lamp';
report.clusters = [
  Object.assign(new OnOff(), { on: true }),
  Object.assign(new LevelControl(), { level: 128 }),
  Object.assign(new TemperatureMeasurement(), { endpoint: 2, celsius: 21.5 }),
];

const copy = deserialize(Report, serialize(report));
console.log(`${copy.label}, node ${copy.node.toString(16)}`);
// → Hall lamp, node deda000000010001

for (const cluster of copy.clusters) console.log(cluster.constructor.name, JSON.stringify(cluster));
// → OnOff {"endpoint":1,"dataVersion":0,"on":true}
// → LevelControl {"endpoint":1,"dataVersion":0,"level":128}
// → TemperatureMeasurement {"endpoint":2,"dataVersion":0,"celsius":21.5}
