import { describe } from '../errors/describe.js';
import { Fault, invalid } from '../errors/fault.js';
import type { SharedOptions } from './types.js';

const NAME = /^[\w!#$%&'*+.^`|~-]+$/;
const VALUE = /^[\t\x20-\x7e\x80-\xff]*$/;

/** `Headers` would trim a line break at either end, and show a refused value, which may be a secret, in its error. */
function checked(given: SharedOptions['headers']): Headers {
  const headers = new Headers();
  const entries = given && Symbol.iterator in given ? (given as Iterable<string[]>) : Object.entries(given ?? {});
  for (const [name, value] of entries) {
    if (value === undefined) continue;
    if (!NAME.test(name)) throw invalid('the name of a header', name);
    if (!VALUE.test(value)) {
      const reason = `the header ${describe(name)} has a line break, or another character that no header can hold`;
      throw new Fault('INVALID_VALUE', `${reason}; escape it with encodeURIComponent`);
    }
    headers.append(name, value);
  }
  return headers;
}

/** The client's headers, with the call's in place of those of the same name. */
export function mergeHeaders(ofClient: SharedOptions['headers'], ofCall: SharedOptions['headers']): Headers {
  const headers = checked(ofClient);
  for (const [name, value] of checked(ofCall)) headers.set(name, value);
  return headers;
}
