import type { KeyedFormat, Leaf, WireFormat } from '../../format/contract.js';
import { enterVariant } from '../../formats/mbon/containers.js';
import { mbon } from '../../formats/mbon/index.js';
import { MARKS, markAt } from '../../formats/mbon/marks.js';
import { unpack } from '../../formats/tbon/packed.js';
import { elementTag, NAMES } from '../../formats/tbon/tags.js';
import { BLOCK_CLASSES } from '../../wire/blocks.js';
import type { Reader } from '../../wire/reader.js';
import { UsageError } from '../errors.js';
import { afterKey, containerRows, noteRow, placeAt, valueRow } from './frames.js';
import type { Place, Rows } from './row.js';
import { showKey } from './values.js';

/** mbon does not store whether an integer is signed. Gives its name without a sign, and both values where they differ. */
function signless(format: WireFormat, kind: string, value: unknown): { type: string; text: string } | undefined {
  if (format !== mbon || !/^i\d+$/.test(kind)) return undefined;
  const bits = Number(kind.slice(1));
  const signed = BigInt(value as number | bigint);
  return { type: `u${bits}/${kind}`, text: signed < 0 ? `${BigInt.asUintN(bits, signed)} or ${signed}` : `${signed}` };
}

/** The rows of the next value in a format that describes itself, by what the bytes say alone. */
export function* untypedRows(reader: Reader, format: WireFormat, place: Place): Rows {
  if (!format.keyed) throw new UsageError(`${format.name} does not describe its values; add --schema`);
  const kind = format.peek(reader);
  const depth = place.depth + 1;
  if (kind === 'array') {
    yield* containerRows(reader, format.sequence, place, kind, (index) =>
      untypedRows(reader, format, placeAt(reader, depth, `[${index}]`)),
    );
  } else if (kind === 'map') {
    yield* containerRows(reader, format.map, place, kind, (_, extent) => entryRows(reader, format, extent, depth));
  } else if (kind === 'enum') {
    yield noteRow(reader, place, kind, `variant ${enterVariant(reader)}`);
    reader.descend();
    yield* untypedRows(reader, format, placeAt(reader, depth, 'data'));
    reader.ascend();
  } else if (kind === 'packed') {
    const element = NAMES[elementTag(reader)];
    // Numbers stay in their block, which takes far less memory than dynamic values.
    const [Class] = BLOCK_CLASSES.find(([, name]) => name === element) ?? [];
    const items = Class ? (format.leaves[Class.name] as Leaf).read(reader) : unpack(reader);
    yield valueRow(reader, place, `${element}[]`, items);
  } else {
    const isObject = kind === 'binary' && format.leaves.embedded && reader.bytes[markAt(reader)] === MARKS.embedded;
    const value = (format.leaves[kind] as Leaf).read(reader);
    const row = valueRow(reader, place, isObject ? 'object' : kind, value);
    const integer = signless(format, kind, value);
    yield integer ? { ...row, type: place.type ?? integer.type, value: integer.text } : row;
  }
}

/** A key that is a scalar labels its value. Any other has rows of its own. */
function* entryRows(reader: Reader, format: KeyedFormat, extent: number, depth: number): Rows {
  const { keys, peek } = format;
  const kind = keys ? 'string' : peek(reader);
  const leaf = (keys ?? format.leaves)[kind];
  if (leaf) {
    const readLabel = (): string => {
      const key = leaf.read(reader);
      const integer = signless(format, kind, key);
      return integer ? `[${integer.text}]` : showKey(key, kind);
    };
    return yield* untypedRows(reader, format, afterKey(reader, format.map, extent, depth, readLabel));
  }
  yield* untypedRows(reader, format, placeAt(reader, depth, '(key)'));
  format.map.beforeValue?.(reader, extent);
  yield* untypedRows(reader, format, placeAt(reader, depth, '(value)'));
}
