import { within } from '../errors/fault.js';
import { isWellFormed } from '../wire/well-formed.js';
import { checkSurrogates } from './distinct-keys.js';
import { KeyTree, type KnownKey } from './key-tree.js';
import { changedMeanwhile } from './map.js';
import type { MapShape, Write } from './node.js';

/** Writes an object's own properties. The engine reads them fastest in `for...in`, behind this very test of ownership. */
export function recordWriter({ layout, key: keyNode, value: valueNode, framing }: MapShape): Write {
  const tree = new KeyTree(keyNode.write);
  const isCounted = framing.extent === 'count';
  return (writer, value) => {
    layout.check?.(value);
    const object = value as Record<string, unknown>;
    const count = isCounted ? Object.keys(object).length : 0;
    writer.descend();
    const token = framing.open(writer, count);
    let known: KnownKey | undefined = tree.root;
    let hasSurrogate = false;
    let index = 0;
    for (const key in object) {
      // biome-ignore lint/suspicious/noPrototypeBuiltins: the engine knows only this form to be true inside for...in
      if (!Object.prototype.hasOwnProperty.call(object, key)) continue;
      try {
        known &&= tree.follow(known, key);
        if (known) known.literal.write(writer);
        else keyNode.write(writer, key);
        hasSurrogate ||= !known && !isWellFormed(key);
        valueNode.write(writer, object[key]);
      } catch (thrown) {
        throw within(thrown, key);
      }
      index++;
    }
    if (isCounted && index !== count) throw changedMeanwhile();
    if (hasSurrogate) checkSurrogates(Object.keys(object));
    tree.note(known, index);
    framing.close(writer, token);
    writer.ascend();
  };
}
