import {
  array,
  enumeration,
  f32,
  map,
  NsonClass,
  NsonField,
  option,
  struct,
  tuple,
  u8,
  u16,
  u32,
  union,
  variant,
} from 'nson';
import { make, twin } from '../twin.js';

const power = enumeration(['On', 'Off']);

enum Speed {
  Slow = 10,
  Fast = 20,
}

enum Mode {
  Heat = 'heat',
  Cool = 'cool',
}

const command = variant({
  Stop: null,
  Level: u8,
  Color: tuple(u8, u8, u8),
  Fade: struct({ to: u8, millis: u32 }),
  Switch: option(power),
});

@NsonClass()
class Point {}

class Circle {
  @NsonField(f32) radius!: number;
}

class Rectangle {
  @NsonField(u16) width!: number;
  @NsonField(u16) height!: number;
}

const shape = union({ Point, Circle, Rectangle });

export const enums = {
  'enumeration of names': twin(array(power), ['Off', 'On']),
  'enumeration of a numeric enum': twin(array(enumeration(Speed)), [Speed.Fast, Speed.Slow]),
  'enumeration of a string enum': twin(array(enumeration(Mode)), [Mode.Cool, Mode.Heat]),
  'enumeration as a map key': twin(map(power, u32), new Map().set('Off', 3).set('On', 4)),
  'variant without data': twin(command, { tag: 'Stop' }),
  'variant with a value': twin(command, { tag: 'Level', value: 200 }),
  'variant with a tuple': twin(command, { tag: 'Color', value: [255, 128, 0] }),
  'variant with a struct': twin(command, { tag: 'Fade', value: { to: 10, millis: 1500 } }),
  'variant with an option': twin(array(command), [
    { tag: 'Switch', value: 'On' },
    { tag: 'Switch', value: null },
  ]),
  'union member': twin(shape, make(Circle, { radius: 2.5 })),
  'union of every member': twin(array(shape), [
    make(Rectangle, { width: 3, height: 4 }),
    new Point(),
    make(Circle, { radius: 1 }),
  ]),
};
