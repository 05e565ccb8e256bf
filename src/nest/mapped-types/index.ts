import type { Class } from '../../layout/type.js';
import { derive } from './derive.js';

/** The class that a mapped type gives. It has the data of its source, and none of its methods or computed fields. */
export type MappedType<T> = new () => T;

type DataKey<T> = { [Key in keyof T]-?: T[Key] extends (...args: never[]) => unknown ? never : Key }[keyof T];
type Data<T> = Pick<T, DataKey<T> & keyof T>;
type Instances<Sources extends readonly Class[]> = Sources extends readonly [
  Class<infer First>,
  ...infer Rest extends Class[],
]
  ? Data<First> & Instances<Rest>
  : unknown;

/** Every field of `Source`, optional. A field that is absent stays absent: no default or initial value fills it. */
export function PartialType<T extends object>(Source: Class<T>): MappedType<Partial<Data<T>>> {
  return derive('Partial', [Source]);
}

/** The named fields of `Source`, in the order that they have there. */
export function PickType<T extends object, Key extends DataKey<T> & keyof T>(
  Source: Class<T>,
  keys: readonly Key[],
): MappedType<Pick<T, Key>> {
  return derive('Pick', [Source], (property) => isAmong(keys, property));
}

/** All fields of `Source` but the named ones. */
export function OmitType<T extends object, Key extends DataKey<T> & keyof T>(
  Source: Class<T>,
  keys: readonly Key[],
): MappedType<Omit<Data<T>, Key>> {
  return derive('Omit', [Source], (property) => !isAmong(keys, property));
}

/** The fields of each class in turn. A property that comes again keeps its first place and takes its last layout. */
export function IntersectionType<Sources extends [Class, ...Class[]]>(
  ...sources: Sources
): MappedType<Instances<Sources>> {
  return derive('Intersection', sources);
}

function isAmong(keys: readonly PropertyKey[], property: string | symbol): boolean {
  return keys.some((key) => property === (typeof key === 'number' ? String(key) : key));
}
