import { createHash } from 'node:crypto';

export const seed = Number(process.env.NSON_SEED ?? 1);
/** Sets the number of DTOs: an app has between half and twice as many. */
export const runs = Number(process.env.NSON_RUNS ?? 48);

/** Random choices that depend only on the seed and the label, so a test that runs alone gets the same cases. */
export function randomOf(label: string) {
  let drawn = 0;
  const next = () => createHash('sha256').update(`${seed} ${label} ${drawn++}`).digest().readUInt32LE() / 2 ** 32;
  const below = (limit: number) => Math.floor(next() * limit);
  return {
    below,
    chance: (probability: number) => next() < probability,
    pick: <T>(choices: readonly T[]): T => choices[below(choices.length)],
  };
}

export type Random = ReturnType<typeof randomOf>;

export const times = <T>(count: number, make: (index: number) => T): T[] =>
  Array.from({ length: count }, (_, index) => make(index));
