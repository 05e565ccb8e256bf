import type { Json } from './tree.js';

/** JSON text: on one line with no spaces, or with a line for each member and `indent` for each level. */
export function printJson(json: Json, indent = ''): string {
  const colon = indent ? ': ' : ':';
  let text = '';

  function print(node: Json, newLine: string): void {
    if (typeof node !== 'object' || node === null) text += JSON.stringify(node);
    else if (node.kind === 'number') text += node.text;
    else if (node.kind === 'array') printMembers('[]', node.items.entries(), newLine);
    else printMembers('{}', node.members, newLine);
  }

  function printMembers(brackets: string, members: Iterable<[string | number, Json]>, newLine: string): void {
    const inner = newLine + indent;
    let comma = '';
    text += brackets[0];
    for (const [key, member] of members) {
      text += comma + inner + (typeof key === 'string' ? JSON.stringify(key) + colon : '');
      print(member, inner);
      comma = ',';
    }
    text += (comma && newLine) + brackets[1];
  }

  print(json, indent && '\n');
  return text;
}
