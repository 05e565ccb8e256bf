import { withinAll } from '../../compile/keyed-reader.js';
import { fillGap } from '../../compile/members.js';
import { costOf } from '../../compile/memory.js';
import type { Member, Node, Read, StructShape } from '../../compile/node.js';
import { held } from '../../compile/simple-nodes.js';
import { type Step, toError, within } from '../../errors/fault.js';
import { ABSENT, assemble, readField } from '../../layout/instances.js';
import type { FieldLayout } from '../../layout/layout.js';
import { attached } from '../../wire/attached.js';
import { type Bookmark, Reader } from '../../wire/reader.js';
import { beginValue } from '../message.js';
import type { Settings } from '../options.js';
import { locate, type Places } from './locate.js';

/** The message that a view and the views inside it read. */
export interface Borrowed {
  readonly input: Reader;
  readonly settings: Settings;
  /** How often the current read has entered a type that contains itself. */
  nesting: number;
}

/** Enums that hold each other directly are read at once. Beyond so many, the ordinary reader takes less call stack. */
const MOST_NESTING = 16;

/** A path from the inside out. Nested views share their outer steps, so that memory does not grow with depth squared. */
type Trail = { readonly step: Step; readonly outer: Trail } | undefined;

function stepsOf(trail: Trail): Step[] {
  const steps: Step[] = [];
  for (let at = trail; at; at = at.outer) steps.push(at.step);
  return steps;
}

/** The memory of one getter with its bookmark. The view itself takes twice that. */
const VIEW_COST = 300;

/** Gives `ABSENT` for an optional field that is missing. */
type ReadMember = (member: Member, index: number) => unknown;

/** Each read has a reader of its own, because a converter may read another field of the view. All share one account of memory. */
function readAt({ input, settings }: Borrowed, place: Bookmark, node: Node, read: Read = node.read): unknown {
  const reader = new Reader(attached(input.bytes), input.view);
  reader.end = input.end;
  reader.origin = input;
  beginValue(reader, 0, settings);
  reader.returnTo(place);
  const { memory, offHeap, textBytes, limit } = input;
  Object.assign(reader, { offHeap, textBytes, limit });
  reader.spend(memory + costOf(node));
  const value = read(reader);
  input.memory += reader.memory - memory;
  input.offHeap += reader.offHeap - offHeap;
  input.textBytes += reader.textBytes - textBytes;
  return value;
}

/**
 * A view is an instance whose fields are replaced by getters. That cannot serve a class whose `create` or setters work
 * with the values, or that keeps a field in a `#private` property.
 */
function isViewable({ layout: { Class, tuple, create, fields } }: StructShape): boolean {
  if (!Class) return !tuple;
  const isOwnProperty = ({ property, step }: FieldLayout): boolean =>
    property === undefined ||
    (step === String(property) && (property in Object.prototype || !(property in Class.prototype)));
  return !create && fields.every((field) => field.computed || isOwnProperty(field));
}

/** Reads a value, as a view if it is a struct. `outer` is its path. */
export function readLazily(reader: Reader, node: Node, borrowed: Borrowed, outer: Trail): unknown {
  const { shape } = node;
  const start = reader.pos;
  if (shape.kind === 'option') {
    if (shape.framing.takeNone(reader)) return shape.empty;
    return held(shape, readLazily(reader, shape.inner, borrowed, outer), start);
  }
  if (shape.kind === 'open' && shape.target && borrowed.nesting < MOST_NESTING) {
    borrowed.nesting++;
    try {
      return readLazily(reader, shape.target, borrowed, outer);
    } finally {
      borrowed.nesting--;
    }
  }
  if ((shape.kind === 'choice' || shape.kind === 'numbered') && shape.readWith) {
    return shape.readWith(reader, (payload, step) => readLazily(reader, payload, borrowed, { step, outer }));
  }
  if (shape.kind !== 'struct' || !isViewable(shape)) return node.read(reader);
  const { layout, members } = shape;
  const blank = layout.create ? undefined : (assemble({ ...layout, fields: [] }, [], start) as object);
  if (blank && !Object.isExtensible(blank)) return node.read(reader);
  reader.spend(VIEW_COST * (2 + members.length));
  const readMember = memberReader(shape, locate(reader, shape, borrowed.settings.format), start, borrowed, outer);
  // The struct around an enum's tag and content is no value of its own: it stands for the content.
  if (!blank) return assemble(layout, members.map(readMember), start);
  return lazyStruct(blank, members, readMember, start, outer);
}

/** The values of the cells from `first` up to `end`, for a flattened field. */
function readCells({ keys }: StructShape, places: Places, borrowed: Borrowed, first: number, end: number): unknown[] {
  const read = (node: Node, place: Bookmark, steps: readonly Step[]): unknown => {
    try {
      return readAt(borrowed, place, node);
    } catch (thrown) {
      // The last step is that of the flattened field, which the caller adds.
      throw withinAll(thrown, steps.slice(0, -1));
    }
  };
  return (keys?.cells ?? []).map((cell, index) => {
    const place = places.known[index];
    // Flattened enums share one cell, and holding their keys reads none of them.
    if ((index < first || index >= end) && (cell || !keys?.shared)) return ABSENT;
    if (cell) return place ? read(cell.member.node, place, cell.steps) : ABSENT;
    if (!keys?.rest || places.others.size === 0) return ABSENT;
    const { map, steps } = keys.rest;
    const collection = map.layout.create();
    for (const [name, at] of places.others) map.layout.add(collection, name, read(map.value, at, [name, ...steps]));
    return collection;
  });
}

function memberReader(shape: StructShape, places: Places, start: number, borrowed: Borrowed, outer: Trail): ReadMember {
  return (member, index) => {
    const { field, node, gather, cell } = member;
    const place = places.known[cell];
    let value: unknown = ABSENT;
    if (gather)
      value = gather(readCells(shape, places, borrowed, cell, shape.members[index + 1]?.cell ?? Infinity), start);
    else if (place)
      value = readAt(borrowed, place, node, (reader) =>
        readLazily(reader, node, borrowed, { step: field.step, outer }),
      );
    return value === ABSENT ? fillGap(member, start) : value;
  };
}

function lazyStruct(
  struct: object,
  members: readonly Member[],
  readMember: ReadMember,
  start: number,
  outer: Trail,
): object {
  for (const [index, member] of members.entries()) {
    const { property, step, computed } = member.field;
    if (property === undefined || computed) continue;
    const initial = readField(member.field, struct);
    let value: unknown = ABSENT;
    Object.defineProperty(struct, property, {
      enumerable: true,
      get(): unknown {
        try {
          if (value === ABSENT) value = readMember(member, index);
          if (value === ABSENT) value = initial;
          return value;
        } catch (thrown) {
          throw toError(withinAll(within(thrown, step, start), stepsOf(outer)));
        }
      },
    });
  }
  return Object.freeze(struct);
}
