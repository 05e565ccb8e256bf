// One class in every format. Only the option `format` changes.
import { deserialize, NsonField, serialize, string, u16 } from 'nson';
import { bincode } from 'nson/bincode';
import { mbon } from 'nson/mbon';
import { oct } from 'nson/oct';
import { postcard, postcardCobs } from 'nson/postcard';
import { tbon } from 'nson/tbon';

class Fan {
  @NsonField(string) id!: string;
  @NsonField(u16) rpm!: number;
}

const fan = new Fan();
fan.id = 'f1';
fan.rpm = 1200;

// With no format, it is NSON.
for (const [name, format] of Object.entries({ nson: undefined, bincode, oct, mbon, tbon, postcard, postcardCobs })) {
  const bytes = serialize(fan, { format });
  console.log(name, deserialize(Fan, bytes, { format }), Buffer.from(bytes).toString('hex'));
}
// → nson Fan { id: 'f1', rpm: 1200 } 3216000000036964210600000066310472706d1ab00400
// → bincode Fan { id: 'f1', rpm: 1200 } 026631fbb004
// → oct Fan { id: 'f1', rpm: 1200 } 02006631b004
// → mbon Fan { id: 'f1', rpm: 1200 } 4d000000197300000002696473000000026631730000000372706d6804b0
// → tbon Fan { id: 'f1', rpm: 1200 } 7b22696422226631222272706d220a04b07d
// → postcard Fan { id: 'f1', rpm: 1200 } 026631b009
// → postcardCobs Fan { id: 'f1', rpm: 1200 } 06026631b00900
