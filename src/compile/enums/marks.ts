import type { Literal } from '../../wire/literal.js';
import type { Reader } from '../../wire/reader.js';

/** The place of the one mark that is left, or a choice by the byte at `at`. */
type Fork = number | { readonly at: number; readonly byByte: readonly (Fork | undefined)[] };

/** Splits the marks by the byte that tells the most of them apart. */
function forkOf(places: readonly number[], bytesOf: (place: number) => readonly number[]): Fork | undefined {
  if (places.length < 2) return places[0];
  const shortest = places.reduce((least, place) => Math.min(least, bytesOf(place).length), Infinity);
  let [at, most] = [0, 1];
  for (let tried = 0; tried < shortest; tried++) {
    const { size } = new Set(places.map((place) => bytesOf(place)[tried]));
    if (size > most) [at, most] = [tried, size];
  }
  if (most === 1) return undefined;
  const groups: number[][] = [];
  for (const place of places) {
    const byte = bytesOf(place)[at];
    groups[byte] ??= [];
    groups[byte].push(place);
  }
  return { at, byByte: Array.from(groups, (group) => group && forkOf(group, bytesOf)) };
}

/** The bytes that stand for each variant, such as its name. They are recognised without being decoded. */
export class Marks {
  private readonly root: Fork | undefined;

  /** A variant without a literal is never found. */
  constructor(readonly literals: readonly (Literal | undefined)[]) {
    const places = literals.flatMap((literal, place) => (literal ? place : []));
    this.root = forkOf(places, (place) => (literals[place] as Literal).bytes);
  }

  /** Steps over the mark that comes next and ends by `stop`, and returns its place. Without one, it returns -1. */
  take(reader: Reader, stop: number): number {
    const { bytes, pos } = reader;
    let fork = reader.formatState === 0 ? this.root : undefined;
    while (typeof fork === 'object') fork = pos + fork.at < stop ? fork.byByte[bytes[pos + fork.at]] : undefined;
    return fork !== undefined && (this.literals[fork] as Literal).take(reader, stop) ? fork : -1;
  }
}
