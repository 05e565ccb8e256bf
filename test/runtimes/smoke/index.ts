import { configure } from 'nson';
import { testAgreement } from '../../interop/agreement.js';
import type { Written } from '../../interop/fixtures.js';
import { testOctAgreement } from '../../interop/oct/agreement.js';
import type { OctFacts } from '../../interop/oct/fixture.js';
import { runTests } from './harness.js';
import './calls.js';
import './text.js';

/** What the Rust crates wrote, as JSON text. The bundler puts it in. */
declare const RUST: string;
const rust: { serde: Record<string, Written>; oct: OctFacts } = JSON.parse(RUST);

testAgreement(rust.serde);
testOctAgreement(rust.oct);

/** Runs the suite, and reports the failures and how the runtime answered each `new Function`. */
export async function smoke(jit?: boolean) {
  const code = { generated: 0, refused: 0 };
  const original = Function;
  function generate(args: string[]) {
    try {
      const made = original(...args);
      code.generated++;
      return made;
    } catch (error) {
      code.refused++;
      throw error;
    }
  }
  // Bun's transpiler drops the `new`.
  globalThis.Function = new Proxy(original, {
    construct: (_, args) => generate(args),
    apply: (_, _this, args) => generate(args),
  });
  try {
    configure({ jit });
    return { ...(await runTests()), ...code, hasBuffer: typeof Buffer !== 'undefined' };
  } finally {
    globalThis.Function = original;
  }
}
