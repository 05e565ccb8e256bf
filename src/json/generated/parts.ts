import type { Source } from '../../codegen/source.js';
import { quote } from '../../errors/describe.js';
import { within } from '../../errors/fault.js';
import type { Direction, Mapping } from '../mapping.js';

/** Adds the code of a part, in line or as a call. `input` is a variable, and so is the result. */
export function addPart(code: Source, direction: Direction, mapping: Mapping, input: string): string {
  const { emitter } = mapping;
  const isInLine = emitter !== undefined && emitter.name === undefined;
  return hold(code, isInLine ? emitter[direction](code, input) : callOf(code, direction, mapping, input));
}

/** An expression that calls a mapping. It looks the function up each time, because the warm-up replaces it. */
export function callOf(code: Source, direction: Direction, mapping: Mapping, input: string): string {
  return `${code.use(mapping, 'mapping')}.${direction}(${input}, pass)`;
}

/** Evaluates an expression here, and gives the variable that holds its value. */
export function hold(code: Source, expression: string): string {
  const name = code.name('part');
  code.add(`const ${name} = ${expression};`);
  return name;
}

/** Ends a `try` around the parts of a value. `step` is an expression for the step that a fault gains. */
export function catchWithStep(code: Source, step: string): void {
  code.add(`} catch (thrown) { throw ${code.use(within, 'within')}(thrown, ${step}); }`);
}

/** One entry of an object literal. Only in brackets is `__proto__` an ordinary key. */
export function entryOf(key: string, value: string): string {
  return `${key === '__proto__' ? `[${quote(key)}]` : quote(key)}: ${value}`;
}
