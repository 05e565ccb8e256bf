import { invalid } from '../../errors/fault.js';
import type { Leaf } from '../../format/contract.js';
import { numberLeafOf } from '../../format/width.js';
import {
  type IntegerKind,
  loadNumber,
  numberFitter,
  rangeOf,
  sizeOfNumber,
  VIEW_KINDS,
  type ViewKind,
} from '../../wire/numbers.js';
import type { Reader } from '../../wire/reader.js';
import { MARKS, markAt, passMark, wrongMark } from './marks.js';

type MarkedKind = ViewKind & keyof typeof MARKS;

const signedOf = (kind: ViewKind): MarkedKind => kind.replace('u', 'i') as MarkedKind;

/** A mark says how wide an integer is, but not whether it has a sign. */
export function markOf(kind: ViewKind): number {
  return MARKS[signedOf(kind)];
}

/** Reads a number of any of these kinds into `kind`. */
function numberReader(kind: ViewKind, accepted: readonly ViewKind[]): (reader: Reader) => number | bigint {
  const fit = numberFitter(kind);
  const byMark: (readonly [kind: number, size: number, isExact: boolean] | undefined)[] = [];
  for (const found of accepted)
    byMark[markOf(found)] = [VIEW_KINDS.indexOf(found), sizeOfNumber(found), found === kind];
  return (reader) => {
    const start = reader.pos;
    const found = byMark[reader.bytes[markAt(reader)]];
    if (!found) throw wrongMark(reader, kind);
    passMark(reader, 1);
    const value = loadNumber(reader.view, reader.take(found[1]), found[0], false);
    return found[2] ? value : fit(value, start);
  };
}

const startingWith = (letters: string): ViewKind[] => VIEW_KINDS.filter((kind) => letters.includes(kind[0]));

function numberLeaf(kind: ViewKind, accepted: readonly ViewKind[]): Leaf {
  return numberLeafOf({ tag: markOf(kind), kind, littleEndian: false }, numberReader(kind, accepted));
}

/** The declared type decides the sign. A float takes no integer, whose sign nothing would decide. */
export const numbers: Record<string, Leaf> = Object.fromEntries(
  VIEW_KINDS.map((kind) => [kind, numberLeaf(kind, startingWith(kind[0]))]),
);

function bufferedNumber(kind: ViewKind): Leaf {
  if (kind[0] !== 'u') return numberLeaf(kind, startingWith(`i${kind[0]}`));
  const { write, maxSize } = numbers[kind];
  const [, max] = rangeOf(signedOf(kind) as IntegerKind);
  const remedy = 'inside flatten, untagged or an internal tag, the mbon crate reads it as negative: use a signed type';
  return {
    write(writer, value: number | bigint) {
      if (value > max) throw invalid(`at most ${max}`, value, remedy);
      write(writer, value);
    },
    read: numberReader(kind, startingWith('i')),
    maxSize,
  };
}

/** Where serde buffers a value, every integer counts as signed. */
export const bufferedNumbers: Record<string, Leaf> = Object.fromEntries(
  VIEW_KINDS.map((kind) => [kind, bufferedNumber(kind)]),
);
