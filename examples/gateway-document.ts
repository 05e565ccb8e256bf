// A gateway reports on devices of many makes, so its document has no class: it is built with `m`.
import { f32, fromValue, Id, i8, m, NsonField, NsonMap, string, TimeStamp, u8, u16 } from 'nson';

const status = m({
  gateway: Id.fromHex('019b76daa8000001c0ffee42'),
  at: new TimeStamp(BigInt(Date.parse('2026-01-01T12:00:00Z'))),
  devices: [
    { name: 'cellar', battery: u8(81), rssi: i8(-70), celsius: [f32(11.5), f32(11.75)] },
    { name: 'porch', battery: u8(9), rssi: i8(-58), open: false },
  ],
});
status.getArray('devices').push({ name: 'meter', battery: null, watts: u16(1450) });

// The document form, which Rust reads with `Map::from_bytes`.
const bytes = status.toBytes();
console.log(`${bytes.length} bytes`);
// → 199 bytes

// The receiver needs no class either, and every number still has its width.
const devices = NsonMap.fromBytes(bytes).getArray('devices');
for (let index = 0; index < devices.length; index++) {
  const device = devices.getMap(index);
  const power = device.isNull('battery') ? 'mains' : `${device.getU8('battery')} %`;
  console.log(`${device.getString('name')}: ${power}`);
}
// → cellar: 81 %
// → porch: 9 %
// → meter: mains

console.log(devices.getMap(0));
// → Map{"name": String("cellar"), "battery": U8(81), "rssi": I8(-70), "celsius": Array([F32(11.5), F32(11.75)])}

// A part whose shape is known can become an instance.
class Meter {
  @NsonField(string) name!: string;
  @NsonField(u16) watts!: number;
}
console.log(fromValue(Meter, devices.getMap(2)));
// → Meter { name: 'meter', watts: 1450 }
