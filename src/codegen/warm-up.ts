import type { Node } from '../compile/node.js';
import type { Cursor } from '../wire/limits.js';

/**
 * The work, in bytes, after which a type is taken to be in steady use. The engine then needs some thousand calls more to
 * optimise the new code, so waiting longer would only put that off.
 */
const HOT = 2 ** 16;
/** What a call counts for, besides its bytes: a compact format has few of them for the same work. */
const CALL = 96;
/** A first round trip does not pay for code. One type's is made soon afterwards, so that a site's CSP reports it early. */
const FREE_CALLS = 2;
let hasTried = false;

type ReadOrWrite = (cursor: Cursor, value?: unknown) => unknown;

/**
 * Runs the closures in each direction until it is hot, and the generated code from then on. New code is slower than
 * the closures until the engine has optimised it, which for a class that is seldom used never happens.
 */
export function afterWarmUp(closures: Node, generate: () => Node, hot = HOT): Node {
  const node = { ...closures };
  let generated = closures;
  let calls = 0;
  for (const direction of ['write', 'read'] as const) {
    const cold = closures[direction] as ReadOrWrite;
    let work = 0;
    node[direction] = (cursor: Cursor, value?: unknown) => {
      if (work > hot) return (generated[direction] as ReadOrWrite)(cursor, value);
      const from = cursor.pos;
      const result = cold(cursor, value);
      work += CALL + cursor.pos - from;
      if (generated === closures && (work > hot || (!hasTried && calls++ === FREE_CALLS))) {
        hasTried = true;
        generated = generate();
      }
      if (work > hot) node[direction] = generated[direction] as ReadOrWrite;
      return result;
    };
  }
  return node;
}
