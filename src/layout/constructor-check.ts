// Reading calls `new Class()` and assigns the fields. That is wrong for a constructor that checks its arguments or derives
// other state from them. To find out, the constructor is tried once with spies: proxies that record how they are used.
import { Fault, isStackFull } from '../errors/fault.js';
import { isDecorated, lineage } from './declaration.js';
import { assemble, readField } from './instances.js';
import type { StructLayout } from './layout.js';
import type { Class } from './type.js';

/** Beyond so many steps from an argument a spy gives `undefined`, so that a loop along `.next` ends. */
const MAX_STEPS = 6;

class Spies {
  /** The spies that were converted, iterated or asked for a property. */
  used = new Set<unknown>();
  /** The arguments and their direct properties, each with the argument that it belongs to. */
  readonly arguments = new Map<unknown, unknown>();
  /** Whether an argument was read as an object of fields, as in `constructor(partial)`. */
  isPartial = false;

  constructor(private readonly fields: readonly PropertyKey[]) {}

  make(steps = 0): unknown {
    if (steps > MAX_STEPS) return undefined;
    const parts = new Map<unknown, unknown>();
    const partAt = (key: unknown): unknown => parts.get(key) ?? parts.set(key, this.make(steps + 1)).get(key);
    const spy: object = new Proxy(steps === 0 ? {} : () => {}, {
      get: (_, key) => {
        this.used.add(spy);
        if (key === Symbol.toPrimitive) return () => 7;
        if (key === Symbol.iterator) return () => [].values();
        if (steps === 0) this.arguments.set(partAt(key), spy);
        this.isPartial ||= steps === 0 && this.fields.includes(key);
        return partAt(key);
      },
      apply: () => partAt(undefined),
      ownKeys: () => (steps === 0 ? (this.fields as string[]) : []),
      getOwnPropertyDescriptor: () => ({ enumerable: true, configurable: true }),
    });
    if (steps === 0) this.arguments.set(spy, spy);
    return spy;
  }
}

type Instance = Record<string, unknown>;

/**
 * The parts of `made` that `other` does not have, down to so many `levels` of plain objects and arrays. A part that differs in
 * `again`, which was made from the same arguments, is not derived from them. A random id is such a part.
 */
function derivedParts(made: unknown, again: unknown, other: unknown, levels = 2): unknown[] {
  if (Object.is(made, again)) return Object.is(made, other) ? [] : [made];
  if (levels === 0 || !(Array.isArray(made) || made?.constructor === Object)) return [];
  return Object.entries(made as Instance).flatMap(([key, part]) =>
    derivedParts(part, (again as Instance)?.[key], (other as Instance)?.[key], levels - 1),
  );
}

/** The experiment with one class. */
class Probe {
  private readonly Made: new (
    ...given: unknown[]
  ) => Instance;
  private readonly properties: PropertyKey[];
  private readonly spies: Spies;
  private readonly given: unknown[];

  constructor(private readonly struct: StructLayout) {
    this.Made = struct.Class as Probe['Made'];
    this.properties = [...new Set(struct.fields.map(({ property }) => property as PropertyKey))];
    this.spies = new Spies(this.properties);
    this.given = Array.from({ length: this.Made.length + struct.fields.length }, () => this.spies.make());
  }

  /** Whether the constructor makes more of its arguments than reading makes of the same values. */
  derivesValues(): boolean {
    const { spies } = this;
    const made = new this.Made(...this.given);
    const usedByConstructor = spies.used;
    spies.used = new Set();
    const values = this.valuesOf(made);
    const read = this.read(values);
    // Setters and `create` also run while reading, so what they do with a value is not lost.
    const isUsed = values.some((value) => usedByConstructor.has(value) && !spies.used.has(value));
    const again = new this.Made(...this.given);
    const isOtherArgument = (value: unknown): boolean =>
      spies.arguments.has(value) && !values.includes(value) && !values.includes(spies.arguments.get(value));
    const derived = this.otherKeys(made).flatMap((key) => derivedParts(made[key], again[key], read[key]));
    if (!derived.every(isOtherArgument)) return true;
    if (!isUsed) return false;
    // The use was a check or went into a #private property, unless its result is in a field, which reading assigns.
    const blank = new this.Made();
    const inFields = (this.properties as string[]).flatMap((key) => derivedParts(made[key], again[key], blank[key], 0));
    return inFields.every((value) => spies.arguments.has(value));
  }

  /** For a constructor that threw at a spy: whether that shows a check which reading would skip. */
  checksValues(): boolean {
    try {
      const read = this.read(this.given);
      // A `constructor(partial)` may just convert a field, as in `new URL(partial.url)`.
      return !(this.spies.isPartial || this.copiesPartial()) || this.otherKeys(read).length > 0;
    } catch {
      // A setter threw, or the constructor throws without arguments too. Both also happen while reading.
      return false;
    }
  }

  /** A deep copy, such as `structuredClone(partial)`, fails on a spy before it asks for any field. */
  private copiesPartial(): boolean {
    try {
      return this.valuesOf(new this.Made(Object.fromEntries(this.properties.map((key) => [key, 7])))).includes(7);
    } catch {
      return false;
    }
  }

  private valuesOf(instance: Instance): unknown[] {
    return this.struct.fields.map((field) => readField(field, instance));
  }

  private read(values: unknown[]): Instance {
    return assemble({ ...this.struct, checkConstructor: undefined }, values) as Instance;
  }

  private otherKeys(instance: Instance): string[] {
    return Object.keys(instance).filter((key) => !this.properties.includes(key));
  }
}

function needsArguments(struct: StructLayout, Creator: Class | undefined): boolean {
  const probe = new Probe({ ...struct, fields: struct.fields.filter(({ computed }) => !computed) });
  try {
    return probe.derivesValues();
  } catch (thrown) {
    if (isStackFull(thrown)) throw thrown;
    const Made = struct.Class as Class;
    if (Creator) return Made.length > Creator.length;
    // The arguments of a base without decorators, such as the options of an EventEmitter, are no fields.
    return lineage(Made).filter(isDecorated).some(mayTakeArguments) && probe.checksValues();
  }
}

/** `length` does not count parameters with a default value, and only the source of a class shows that it has none. */
function mayTakeArguments(Class: Class): boolean {
  const source = Object.toString.call(Class);
  return Class.length > 0 || !source.startsWith('class') || /\bconstructor\s*\(\s*[^\s).]/.test(source);
}

/** The `checkConstructor` of a class. With `Creator`, the class inherits the `create` of that base. */
export function constructorCheck(struct: StructLayout, Creator?: Class): StructLayout['checkConstructor'] {
  const classes = lineage(struct.Class as Class);
  if (!classes.slice(0, Creator && classes.indexOf(Creator)).some(mayTakeArguments)) return undefined;
  let isRefused: boolean | undefined;
  return () => {
    isRefused ??= needsArguments(struct, Creator);
    if (!isRefused) return;
    const { name } = struct;
    const reason = `the constructor of ${name} checks its arguments or derives values from them, but reading does not pass them`;
    throw new Fault('INVALID_SCHEMA', `${reason}; add @NsonClass({ create: (fields) => new ${name}(...) })`);
  };
}
