// What step 2 learns of the sender's data, and step 4 needs after the app's pipes have copied that data.
import { Fault } from '../../errors/fault.js';
import type { FieldLayout, StructLayout } from '../../layout/layout.js';
import { setOwn } from '../../layout/properties.js';
import type { Class } from '../../layout/type.js';
import { MOST_REFUSALS } from '../../validate/limit.js';
import { rulesOf } from '../host/class-rules.js';
import { classMarkOf } from './marks.js';
import { type Slot, slotsOf } from './slots.js';

export class Findings {
  /** The fields that the sender has left out of some object. */
  readonly unsent: Set<FieldLayout> = new Set();
  /** The keys that the sender has used and no decorator declares, with their last values. */
  readonly strays: Map<StructLayout, Map<string, unknown>> = new Map();
  #misfits = 0;

  /** A few bytes can stand for an object that breaks every rule, and the app's pipe would report each. */
  get isHopeless(): boolean {
    return this.#misfits > MOST_REFUSALS;
  }

  /** Notes data that stands where an object must. */
  counted(data: unknown): unknown {
    this.#misfits++;
    return data;
  }

  missing({ field, isRequired }: Slot): void {
    this.unsent.add(field);
    if (isRequired) this.#misfits++;
  }

  /** Whether the class of an instance, or of typed data, declares a key. */
  isDeclared(object: object, key: string): boolean {
    return rulesOf((classMarkOf(object)?.struct.Class ?? object.constructor) as Class).declared.has(key);
  }

  /** Puts a key that belongs to no field into typed data. If the app sets the key itself, it is no longer the sender's. */
  addOther(struct: StructLayout, typed: Record<string, unknown>, key: string, sent: unknown): void {
    // It must not pass for a flattened field.
    if (slotsOf(struct).flattened.some((slot) => slot.key === key) || Object.hasOwn(typed, key)) return;
    if (struct.Class && rulesOf(struct.Class).declared.has(key)) {
      setOwn(typed, key, sent);
      return;
    }
    if (struct.denyUnknownFields) throw Object.assign(new Fault('UNKNOWN_FIELD', 'unknown key'), { steps: [key] });
    const strays = this.strays.get(struct) ?? new Map<string, unknown>();
    this.strays.set(struct, strays.set(key, sent));
    function set(value: unknown): void {
      strays.delete(key);
      Object.defineProperty(typed, key, { value, writable: true });
    }
    Object.defineProperty(typed, key, { get: () => sent, set, enumerable: true, configurable: true });
  }

  /** Another class that shares the data has renamed its own keys, and added its defaults. */
  addShared(struct: StructLayout, data: Record<string, unknown>): void {
    const strays = this.strays.get(struct) ?? new Map<string, unknown>();
    const isOwn = (key: string): boolean => rulesOf(struct.Class as Class).declared.has(key);
    for (const key of Object.keys(data)) if (!isOwn(key)) strays.set(key, data[key]);
    this.strays.set(struct, strays);
  }

  /** A guard may have replaced the data with a copy, in which it has set such a key. */
  forgetChanged(struct: StructLayout, data: Record<string, unknown>): void {
    const strays = this.strays.get(struct);
    for (const [key, sent] of strays ?? []) if (Object.hasOwn(data, key) && data[key] !== sent) strays?.delete(key);
  }
}
