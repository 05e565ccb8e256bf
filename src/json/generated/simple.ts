// The emitters whose code stands in line in that of their holder.
import type { Source } from '../../codegen/source.js';
import { someAsNone } from '../../compile/simple-nodes.js';
import type { Emitter, Mapping } from '../mapping.js';
import { addPart, callOf, hold } from './parts.js';

/** Makes an expression from the name of a variable. */
type Template = (input: string, code: Source) => string;

/** A leaf that is its own data wherever `isPlain` holds. The closures deal with the rest. */
export function withShortcut(closures: Mapping, isPlain: Template, isPlainData = isPlain): Mapping {
  const emitter: Emitter = {
    write: (code, value) => `${isPlain(value, code)} ? ${value} : ${callOf(code, 'write', closures, value)}`,
    read: (code, data) => `${isPlainData(data, code)} ? ${data} : ${callOf(code, 'read', closures, data)}`,
  };
  return { ...closures, emitter };
}

/** A value that travels as `inner`. */
export function convertEmitter(inner: Mapping, to: unknown, from: unknown): Emitter {
  return {
    write: (code, value) => addPart(code, 'write', inner, hold(code, `${code.use(to, 'convertTo')}(${value})`)),
    read: (code, data) => `${code.use(from, 'convertFrom')}(${addPart(code, 'read', inner, data)})`,
  };
}

/** `inner`, or null, which reads as `empty`. */
export function optionEmitter(inner: Mapping, cost: number, empty: null | undefined, boxed?: boolean): Emitter {
  return {
    write(code, value) {
      const result = code.name('option');
      code.add(`let ${result} = null; if (${value} !== undefined && ${value} !== null) {`);
      code.add(`${result} = ${addPart(code, 'write', inner, value)};`);
      if (boxed) code.add(`if (${result} === null) throw ${code.use(someAsNone, 'someAsNone')}();`);
      code.add('}');
      return result;
    },
    read(code, data) {
      const result = code.name('option');
      code.add(`let ${result} = ${empty}; if (${data} !== null) { pass.spend(${cost});`);
      code.add(`${result} = ${addPart(code, 'read', inner, data)}; }`);
      return result;
    },
  };
}
