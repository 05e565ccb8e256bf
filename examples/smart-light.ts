// Commands for a smart light: a Rust enum with data, and the buffer size that the firmware needs.
import { codec, type Infer, NsonField, struct, u8, u16, variant } from 'nson';

// enum Action { Off, Brightness(u8), Color { r: u8, g: u8, b: u8 } }
const Action = variant({ Off: null, Brightness: u8, Color: struct({ r: u8, g: u8, b: u8 }) });
type Action = Infer<typeof Action>;

class Command {
  @NsonField(u8) light!: number;
  @NsonField(Action) action!: Action;
  /** A message without this key fades in 400 ms. */
  @NsonField(u16, { name: 'fade_ms', default: 400 }) fadeMs!: number;
}

function describe(action: Action): string {
  switch (action.tag) {
    case 'Off':
      return 'off';
    case 'Brightness':
      return `brightness ${action.value}`;
    case 'Color':
      return `color ${action.value.r}/${action.value.g}/${action.value.b}`;
  }
}

const commands = codec(Command);
console.log(`a command takes at most ${commands.maxSize} bytes`);
// → a command takes at most 62 bytes

const actions: Action[] = [
  { tag: 'Brightness', value: 200 },
  { tag: 'Color', value: { r: 255, g: 160, b: 60 } },
  { tag: 'Off' },
];
for (const action of actions) {
  const bytes = commands.encode({ light: 3, action, fadeMs: 250 });
  const received = commands.decode(bytes);
  console.log(`${bytes.length} bytes: light ${received.light}, ${describe(received.action)}`);
}
// → 51 bytes: light 3, brightness 200
// → 62 bytes: light 3, color 255/160/60
// → 40 bytes: light 3, off
