// A command hierarchy: each subclass travels with its tag, and reading the base class gives the subclass back.
import { array, deserialize, dynamic, m, NsonClass, NsonError, NsonField, NsonVariant, serialize, u8, u16 } from 'nson';

// #[serde(tag = "type")]
// enum Command {
//     SwitchOff { light: u8 },
//     Dim { light: u8, level: u8, fade_ms: u16 },
//     Repeat { light: u8, times: u8, steps: Vec<Command> },
// }
@NsonClass({ tag: 'type' })
abstract class Command {
  @NsonField(u8) light = 1;

  abstract describe(): string;
}

@NsonVariant('SwitchOff')
class SwitchOff extends Command {
  describe(): string {
    return `switch light ${this.light} off`;
  }
}

@NsonVariant('Dim')
@NsonClass({ renameAll: 'snake_case' })
class Dim extends Command {
  @NsonField(u8) level = 255;
  @NsonField(u16) fadeMs = 400;

  describe(): string {
    return `dim light ${this.light} to ${this.level} in ${this.fadeMs} ms`;
  }
}

@NsonVariant('Repeat')
class Repeat extends Command {
  @NsonField(u8) times = 1;
  @NsonField(array(Command)) steps: Command[] = [];

  describe(): string {
    return `${this.times} times: ${this.steps.map((step) => step.describe()).join(', then ')}`;
  }
}

const dim = Object.assign(new Dim(), { level: 40 });
console.log(String(deserialize(dynamic, serialize(dim))));
// → Map{"type": String("Dim"), "light": U8(1), "level": U8(40), "fade_ms": U16(400)}

// The receiver names only the base class. It must have imported the subclasses by then.
const blink = Object.assign(new Repeat(), { times: 3, steps: [dim, new SwitchOff()] });
const received = deserialize(Command, serialize(blink));
console.log(received instanceof Repeat, received.describe());
// → true 3 times: dim light 1 to 40 in 400 ms, then switch light 1 off

// The tag may stand anywhere among the keys.
console.log(deserialize(Command, serialize(m({ light: 2, type: 'SwitchOff' }))).describe());
// → switch light 2 off

try {
  deserialize(Command, serialize(m({ type: 'Reboot', light: 2 })));
} catch (error) {
  if (!(error instanceof NsonError)) throw error;
  console.log(error.code);
  // → UNKNOWN_VARIANT
}
