import { nameLeaf } from '../../compile/members.js';
import type { ChoiceShape, ConvertShape, LeafShape, MapShape, Node, StructShape } from '../../compile/node.js';
import { compileType } from '../../compile/walk.js';
import { Fault } from '../../errors/fault.js';
import type { WireFormat } from '../../format/contract.js';
import { nameFinder } from '../../format/variants.js';
import type { EnumLayout } from '../../layout/layout.js';
import type { ResolvedLayout } from '../../layout/resolve.js';
import type { AnyType } from '../../layout/type.js';
import type { Reader } from '../../wire/reader.js';
import { afterKey, containerRows, noteRow, placeAt, valueRow } from './frames.js';
import type { Place, Row, Rows } from './row.js';
import { untypedRows } from './untyped.js';
import { showKey, showName, showValue } from './values.js';

/** The leaf that a node ends in, if it is one or a conversion of one. */
function leafOf({ shape }: Node): LeafShape | undefined {
  if (shape.kind === 'convert') return leafOf(shape.inner);
  return shape.kind === 'leaf' ? shape : undefined;
}

/** Whether `read` succeeds from here. The reader stays where it is. */
function succeeds(reader: Reader, read: () => unknown): boolean {
  const bookmark = reader.bookmark();
  try {
    read();
    return true;
  } catch {
    return false;
  } finally {
    reader.returnTo(bookmark);
    reader.notes = undefined;
  }
}

/** Lists values by the shapes of a compiled type. It follows the framing, and leaves the type's rules to `root.read`. */
export class TypedWalk {
  readonly root: Node;
  private readonly layouts = new Map<Node, ResolvedLayout>();

  constructor(
    type: AnyType,
    private readonly format: WireFormat,
  ) {
    this.root = compileType(type, format, new WeakMap(), (node, layout) => {
      if (!this.layouts.has(node)) this.layouts.set(node, layout);
      return node;
    });
  }

  /** The rows of the next value. */
  *rows(reader: Reader, node: Node, place: Place): Rows {
    const { shape } = node;
    const layout = this.layouts.get(node);
    const depth = place.depth + 1;
    switch (shape.kind) {
      case 'leaf':
        return yield valueRow(reader, place, shape.name, node.read(reader));
      case 'convert': {
        if (leafOf(node)) return yield this.convertedRow(reader, node, place);
        const run = runRow(reader, node, place);
        if (run) return yield run;
        return yield* this.rows(reader, shape.inner, { ...place, type: place.type ?? conversionName(shape) });
      }
      case 'option':
        if (shape.framing.takeNone(reader)) return yield valueRow(reader, place, 'option', null);
        return yield* this.rows(reader, shape.inner, place);
      case 'array':
        return yield* containerRows(reader, shape.framing, place, 'array', (index) =>
          this.rows(reader, shape.item, placeAt(reader, depth, `[${index}]`)),
        );
      case 'map':
        return yield* containerRows(reader, shape.framing, place, 'map', (_, extent) =>
          this.entryRows(reader, shape, extent, depth),
        );
      case 'struct':
        return yield* containerRows(reader, shape.framing, place, showName(shape.layout.name), (index, extent) =>
          this.fieldRows(reader, shape, index, extent, depth),
        );
      case 'numbered': {
        const { name, variants } = layout as EnumLayout;
        const index = shape.tags.enter(reader);
        const payload = shape.payloads[index];
        const variant = showName(variants[index].name);
        yield { ...noteRow(reader, place, showName(name), variant), tone: 'data' };
        if (!payload) return;
        reader.descend();
        yield* this.rows(reader, payload, placeAt(reader, depth, variant));
        reader.ascend();
        return;
      }
      case 'choice':
        return yield* this.choiceRows(reader, shape, layout as EnumLayout, place);
      case 'open':
        return yield* shape.target ? this.rows(reader, shape.target, place) : untypedRows(reader, this.format, place);
    }
  }

  /** The value on the wire, and beside it what the program gets. */
  private convertedRow(reader: Reader, node: Node, place: Place): Row {
    const { name, leaf } = leafOf(node) as LeafShape;
    const bookmark = reader.bookmark();
    const converted = node.read(reader);
    reader.returnTo(bookmark);
    const value = leaf.read(reader);
    const isSame = converted === value || (typeof value === 'bigint' && converted === Number(value));
    return valueRow(reader, place, name, value, isSame ? '' : showValue(converted, name));
  }

  private *entryRows(reader: Reader, { key, value, framing }: MapShape, extent: number, depth: number): Rows {
    const scalar = leafOf(key);
    if (scalar) {
      const readLabel = (): string => showKey(scalar.leaf.read(reader), scalar.name);
      return yield* this.rows(reader, value, afterKey(reader, framing, extent, depth, readLabel));
    }
    yield* this.rows(reader, key, placeAt(reader, depth, '(key)'));
    framing.beforeValue?.(reader, extent);
    yield* this.rows(reader, value, placeAt(reader, depth, '(value)'));
  }

  private fieldRows(reader: Reader, shape: StructShape, index: number, extent: number, depth: number): Rows {
    const { keys, members, layout, framing } = shape;
    let node: Node | undefined;
    let place: Place;
    let whyUntyped = 'unknown';
    if (keys) {
      place = afterKey(reader, framing, extent, depth, () => {
        const name = nameLeaf(this.format).read(reader);
        const member = keys.byName.get(name)?.member;
        if (member?.field.computed) whyUntyped = 'computed';
        else node = member?.node ?? keys.rest?.map.value;
        return showName(name);
      });
    } else {
      node = members[index]?.node;
      place = placeAt(reader, depth, layout.tuple ? `[${index}]` : showName(members[index].field.name));
    }
    if (node) return this.rows(reader, node, place);
    return untypedRows(reader, this.format, { ...place, label: `${place.label} (${whyUntyped})` });
  }

  /** Where no variant fits, the bytes speak for themselves. */
  private choiceRows(reader: Reader, shape: ChoiceShape, layout: EnumLayout, place: Place): Rows {
    const { format } = this;
    const { name, variants, tagging } = layout;
    const named = { ...place, type: showName(name) };
    if (tagging.untagged || tagging.tag !== undefined) {
      const node = chosen(reader, shape);
      const index = shape.choices.findIndex((choice) => choice.node === node);
      if (!node) return untypedRows(reader, format, place);
      return this.rows(reader, node, { ...place, type: `${named.type}::${showName(variants[index].name)}` });
    }
    if (!format.keyed || format.peek(reader) !== 'map') return untypedRows(reader, format, named);
    return containerRows(reader, format.map, named, 'map', (_, extent) => {
      let node: Node | undefined;
      const inner = afterKey(reader, format.map, extent, place.depth + 1, () => {
        const found = nameLeaf(format).read(reader);
        node = shape.choices[nameFinder(layout)(found) ?? -1]?.node;
        return showName(found);
      });
      return node ? this.rows(reader, node, inner) : untypedRows(reader, format, inner);
    });
  }
}

/** One row for a fixed number of scalars that become text or a typed array, as an address or a hash does. */
function runRow(reader: Reader, node: Node, place: Place): Row | undefined {
  const { shape } = (node.shape as ConvertShape).inner;
  if (shape.kind !== 'array' || shape.layout.length === undefined || shape.item.shape.kind !== 'leaf') return undefined;
  let value: unknown;
  succeeds(reader, () => {
    value = node.read(reader);
  });
  if (typeof value !== 'string' && !ArrayBuffer.isView(value)) return undefined;
  node.read(reader);
  const shown = typeof value === 'string' ? value : Array.from(value as Uint8Array);
  return valueRow(reader, place, `${shape.item.shape.name}[${shape.layout.length}]`, shown);
}

function conversionName({ conversion }: ConvertShape): string | undefined {
  return (conversion as { name?: string }).name;
}

/** The node of the variant that comes next: the one that its tag names, or else the first that fits. */
function chosen(reader: Reader, { readWith, choices }: ChoiceShape): Node | undefined {
  if (!readWith) return choices.find(({ node }) => succeeds(reader, () => node?.read(reader)))?.node;
  let found: Node | undefined;
  succeeds(reader, () =>
    readWith(reader, (payload) => {
      found = payload;
      throw new Fault('INVALID_VALUE', 'only the tag is wanted');
    }),
  );
  return found;
}
