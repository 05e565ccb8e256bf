import { generatedAtOnce, generatedWhenHot } from '../codegen/index.js';
import { closures, type Engine } from '../compile/cache.js';

/** Picks the engine for a value of the option `jit`. `nson` and `nson/lite` differ in this alone. */
export type ChooseEngine = (jit: boolean | undefined) => Engine;

/** The choice of `nson`. Where nobody has set `jit`, generated code is run once it is worth it. */
export function engineFor(jit: boolean | undefined): Engine {
  if (jit === undefined) return generatedWhenHot;
  return jit ? generatedAtOnce : closures;
}
