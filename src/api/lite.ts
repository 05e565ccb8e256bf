import { closures } from '../compile/cache.js';
import { codecWith, type codec as fullCodec } from './codec.js';
import type { ChooseEngine } from './engines.js';
import {
  deserializeWith,
  type deserialize as fullDeserialize,
  type serialize as fullSerialize,
  serializeWith,
} from './serialize.js';
import { type Slot as FullSlot, slotWith } from './slot.js';
import { type view as fullView, viewWith } from './view/index.js';

const closuresOnly: ChooseEngine = () => closures;

/** The bytes that Rust writes for the same value. `type` is needed for anything but a decorated instance or a dynamic value. */
export const serialize: typeof fullSerialize = (value: unknown, options?: object) =>
  serializeWith(closuresOnly, value, options);

/** Reads one whole message as `type`, checking every value. */
export const deserialize: typeof fullDeserialize = (type, bytes, options) =>
  deserializeWith(closuresOnly, type, bytes, options);

/** Compiles a type now, so that a wrong declaration shows at once, and fixes the options. */
export const codec: typeof fullCodec = (type, options) => codecWith(closuresOnly, type, options);

/** A read-only object that decodes each field when it is first read. It borrows `bytes`, so leave them unchanged. */
export const view: typeof fullView = (type, bytes, options) => viewWith(closuresOnly, type, bytes, options);

/** One buffer that any value of a bounded type fits, used for message after message. */
export type Slot<T> = FullSlot<T>;
/** Allocates one buffer of the type's `maxSize`. Refuses an unbounded type, and a bound above `maxBytes`. */
export const Slot: typeof FullSlot = /* @__PURE__ */ slotWith(closuresOnly);
