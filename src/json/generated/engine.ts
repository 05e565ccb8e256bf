import { isRefused, link } from '../../codegen/link.js';
import { Source } from '../../codegen/source.js';
import type { Direction, Emitter, Mapping } from '../mapping.js';

/** What becomes of each mapping once its closures are made. */
export type Engine = (closures: Mapping) => Mapping;

/** Data has no bytes to count, so calls are counted. A type that is seldom used does not pay for code. */
const HOT_CALLS = 300;

function generate(closures: Mapping, direction: Direction): Mapping[Direction] {
  if (isRefused) return closures[direction];
  const emitter = closures.emitter as Emitter;
  const code = new Source();
  const input = direction === 'write' ? 'value' : 'data';
  const result = emitter[direction](code, input);
  const program = code.program(`${direction}_${emitter.name}_JSON`, `${input}, pass`, `return ${result};`);
  return link<Mapping[Direction]>(program) ?? closures[direction];
}

function generatedAtOnce(closures: Mapping): Mapping {
  if (closures.emitter?.name === undefined) return closures;
  return { write: generate(closures, 'write'), read: generate(closures, 'read'), key: closures.key };
}

function generatedWhenHot(closures: Mapping): Mapping {
  if (closures.emitter?.name === undefined) return closures;
  const mapping = { write: closures.write, read: closures.read, key: closures.key };
  for (const direction of ['write', 'read'] as const) {
    let current = closures[direction];
    let calls = 0;
    mapping[direction] = (input, pass) => {
      if (calls <= HOT_CALLS && calls++ === HOT_CALLS) mapping[direction] = current = generate(closures, direction);
      return current(input, pass);
    };
  }
  return mapping;
}

const closuresOnly: Engine = (closures) => closures;

/** The engine for a value of the option `jit`. */
export function engineFor(jit: boolean | undefined): Engine {
  if (jit === undefined) return generatedWhenHot;
  return jit ? generatedAtOnce : closuresOnly;
}
