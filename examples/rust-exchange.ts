// Asks a Rust program what a thermostat should do. Needs cargo; the Rust end is test/interop/src/bin/thermostat.rs.
import { execFileSync } from 'node:child_process';
import { array, deserialize, fixed, Id, type Infer, i16, NsonField, serialize, u8, variant } from 'nson';

const celsius = fixed(i16, 100);
const action = variant({ Idle: null, Heat: u8 });

class Request {
  @NsonField(Id) id: Id = Id.generate();
  @NsonField(celsius) target!: number;
  @NsonField(array(celsius)) readings!: number[];
}

class Reply {
  @NsonField(Id, { name: 'request_id' }) requestId!: Id;
  @NsonField(celsius) mean!: number;
  @NsonField(action) action!: Infer<typeof action>;
}

const request = new Request();
request.target = 21;
request.readings = [19.25, 19.4, 19.55];

const output = execFileSync('cargo', ['run', '--quiet', '--bin', 'thermostat'], {
  cwd: new URL('../test/interop/', import.meta.url),
  input: serialize(request),
});
const reply = deserialize(Reply, output);

console.log('Answers our request:', reply.requestId.equals(request.id));
console.log('Mean temperature:', reply.mean);
console.log('Action:', reply.action);
