// How class-transformer is to treat the objects of typed data, in the app's pipes and in ours.

import { isDecorated } from '../../layout/declaration.js';
import type { StructLayout } from '../../layout/layout.js';
import { setOwn } from '../../layout/properties.js';
import { layoutOf } from '../../layout/resolve.js';
import type { Class } from '../../layout/type.js';
import { isPlain } from '../contents.js';
import { rulesOf } from '../host/class-rules.js';
import { type Guide, guides, INWARD, type Step, shareClassRules, transformPart } from '../host/transformer.js';

function marked<T>(value: T, guide: Guide): T {
  if (typeof value === 'object' && value !== null && !(value instanceof Date)) guides.set(value, guide);
  return value;
}

const WHOLE: Guide = { transform: ({ value }) => value };

const COLLECTION: Guide = {
  transform(step) {
    const { value, Target } = step;
    const within = (part: unknown): unknown => transformPart(step, part, Target === Object ? undefined : Target);
    if (value instanceof Set) return asCollection(new Set([...value].map(within)));
    const entries = value instanceof Map ? [...value] : Object.entries(value);
    const transformed = entries.map(([key, part]) => [key, within(part)] as const);
    return asCollection(value instanceof Map ? new Map(transformed) : Object.fromEntries(transformed));
  },
};

/** Keeps class-transformer from taking a value apart. */
export const asWhole = <T>(value: T): T => marked(value, WHOLE);

/** A map, a set or a record stays one, and its values are transformed. */
export const asCollection = <T>(value: T): T => marked(value, COLLECTION);

/** Whether a `ValidationPipe` would take a value for an instance, although it is none. */
export function isOpaque(value: object): boolean {
  const guide = guides.get(value);
  return guide === WHOLE || guide === COLLECTION;
}

/** Whether only `assemble` can make an instance, because the class has `create` or a private field. */
export function needsAssembly({ create, fields }: StructLayout): boolean {
  return Boolean(create) || fields.some(({ access, property }) => access || typeof property !== 'string');
}

/** A class with the name, the methods and the rules of a struct's class, whose fields are ordinary properties. */
function standInFor({ Class, fields }: StructLayout): Class {
  function StandIn(this: object): void {
    const property = { value: undefined, writable: true, enumerable: true, configurable: true };
    for (const field of fields) if (!field.computed) Object.defineProperty(this, String(field.property), property);
  }
  Object.setPrototypeOf(StandIn.prototype, Class?.prototype);
  Object.defineProperty(Object.setPrototypeOf(StandIn, Class as Class), 'name', { value: Class?.name });
  shareClassRules(Class as Class, StandIn as unknown as Class);
  return StandIn as unknown as Class;
}

/** How many `ValidationPipe`s without `transform` have yet to take up this data, or the instance made of it. */
const copyingPipes = new WeakMap<object, number>();

export function countCopyingPipe(value: object, change: 1 | -1): void {
  copyingPipes.set(value, (copyingPipes.get(value) ?? 0) + change);
}

/** Says that an object stands for a class, as `@Type` would. */
export class ClassMark implements Guide {
  /** The class that class-transformer is to make. */
  readonly Made: Class;
  /** The mark of an object that class-transformer has made, so that its rules have run. */
  readonly done: ClassMark;

  constructor(
    readonly struct: StructLayout,
    raw?: ClassMark,
  ) {
    this.Made = raw?.Made ?? (needsAssembly(struct) ? standInFor(struct) : (struct.Class as Class));
    this.done = raw ? this : new ClassMark(struct, this);
  }

  transform(step: Step): unknown {
    const { executor, value, Target, stock } = step;
    const { Made } = this;
    const isOwnChoice =
      typeof Target === 'function' &&
      Target !== Made &&
      !(Made.prototype instanceof Target) &&
      ![Array, Set, Map].includes(Target as never);
    const isInward = executor.transformationType === INWARD;
    const isOurs = isInward && !isOwnChoice;
    // Such a pipe turns its instance into plain data again, which would run each `@Transform` a second time.
    const isCopied = Boolean(copyingPipes.get(value));
    if (isCopied) countCopyingPipe(value, -1);
    if (isCopied && !isInward) executor.applyCustomTransformations = (part) => part;
    const made = (isOurs && rulesOf(Made).copied(step)) || stock(isOurs ? Made : Target);
    if (isCopied && isInward) countCopyingPipe(made as object, 1);
    // Several classes may share one query, which has the mark of the last.
    const other = isOwnChoice && isDecorated(Target) ? layoutOf(Target) : undefined;
    if (other?.kind === 'struct' && made instanceof (Target as Class)) return marked(made, markFor(other).done);
    return isOurs || Target === Made || !isPlain(value) ? marked(made, this.done) : made;
  }
}

const classMarks = new WeakMap<StructLayout, ClassMark>();

export function markFor(struct: StructLayout): ClassMark {
  if (!classMarks.has(struct)) classMarks.set(struct, new ClassMark(struct));
  return classMarks.get(struct) as ClassMark;
}

/** Marks data as that of a struct's class, if the struct has one. */
export const asClass = <T>(value: T, struct: StructLayout): T =>
  struct.Class ? marked(value, markFor(struct)) : value;

export function classMarkOf(value: unknown): ClassMark | undefined {
  const guide = guides.get(value as object);
  return guide instanceof ClassMark ? guide : undefined;
}

/** Marks the copy that a pipe has made of typed data as that data was, so that no rule runs on the copy a second time. */
export function carryMarks(original: unknown, copy: unknown): void {
  if (original === copy || !(isPlain(copy) || Array.isArray(copy)) || guides.get(copy)) return;
  const guide = guides.get(original as object);
  // The pipe may have sorted a list, so its items must all be of one class.
  const isList = Array.isArray(original) && original.every((item) => classMarkOf(item) === classMarkOf(original[0]));
  if (Array.isArray(copy) ? !isList : !guide || guide === WHOLE) return;
  if (guide) guides.set(copy, guide);
  for (const [key, part] of Object.entries(copy)) carryMarks(Reflect.get(original as object, key), part);
}

/** Lets a property also answer to another key, which no loop over the object's keys finds. */
export function addAlias(object: Record<string, unknown>, alias: string, key: string, holder = object): void {
  if (Object.hasOwn(object, alias)) return;
  const set = (value: unknown): void => setOwn(holder, key, value);
  Object.defineProperty(object, alias, { get: () => holder[key], set, configurable: true });
}
