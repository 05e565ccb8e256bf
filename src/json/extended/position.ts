import { toError, within } from '../../errors/fault.js';
import { utf8Length } from '../../wire/write-text.js';

/** Where `before` ends. Both count from 1, and a column counts characters. */
function lineAndColumn(before: string, firstLine: number): string {
  let line = firstLine;
  let column = 1;
  for (const character of before) {
    if (character === '\n') {
      line++;
      column = 1;
    } else column++;
  }
  return `line ${line}, column ${column}`;
}

/**
 * Runs an action whose faults have an index into `text` as their offset. The `NsonError` names the line and the column,
 * and its `offset` counts UTF-8 bytes, as in a file.
 */
export function reportingIn<T>(text: string, action: () => T, firstLine = 1): T {
  try {
    return action();
  } catch (thrown) {
    const fault = within(thrown, undefined);
    if (fault.offset !== undefined) {
      const before = text.slice(0, fault.offset);
      fault.reason = `${lineAndColumn(before, firstLine)}: ${fault.reason}`;
      fault.offset = utf8Length(before);
    }
    throw toError(fault);
  }
}
