import { closures, nodeFor } from '../compile/cache.js';
import { within } from '../errors/fault.js';
import type { AnyType } from '../layout/type.js';
import { decodeMessage, encodeMessage } from './message.js';
import { type Settings, settingsFrom } from './options.js';

/** Writes a value as one type and reads it as another. The bytes between are nobody's, so a fault has no offset. */
export function retype(
  value: unknown,
  from: AnyType,
  to: AnyType,
  settings: Settings = settingsFrom(undefined),
): unknown {
  const { format } = settings;
  const target = nodeFor(to, format, closures);
  try {
    return decodeMessage(target, encodeMessage(nodeFor(from, format, closures), value, settings), settings);
  } catch (thrown) {
    const fault = within(thrown, undefined);
    fault.offset = undefined;
    throw fault;
  }
}
