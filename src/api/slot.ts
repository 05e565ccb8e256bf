import { closures, nodeFor } from '../compile/cache.js';
import { maxSizeOf, type Unbounded } from '../compile/max-size.js';
import type { Shape } from '../compile/node.js';
import { branded } from '../errors/brand.js';
import { quote } from '../errors/describe.js';
import { Fault, formatPath, invalid, reporting, toError } from '../errors/fault.js';
import { type AnyType, type Infer, isCount } from '../layout/type.js';
import { attached } from '../wire/attached.js';
import { type Codec, codecWith } from './codec.js';
import { type ChooseEngine, engineFor } from './engines.js';
import { type Options, settingsFrom } from './options.js';

/** One buffer that any value of a bounded type fits, used for message after message. */
export interface Slot<T> {
  /** `maxSize` bytes. Put a received message at its start, then call `read`. */
  readonly buffer: Uint8Array<ArrayBuffer>;
  /** Returns the message as a view of `buffer`, good until the next write. A failure leaves `buffer` as it was. */
  write(value: T): Uint8Array<ArrayBuffer>;
  /** Reads the message that is the first `length` bytes of `buffer`. */
  read(length: number): T;
}

interface SlotConstructor {
  new <Type extends AnyType>(type: Type, options?: Options): Slot<Infer<Type>>;
  /** Lets `instanceof Slot` narrow a type. */
  readonly prototype: Slot<unknown>;
}

function causeAndRemedy(shape: Shape): string {
  if (shape.kind === 'map') return 'is a map, which has no bound; use a struct, or array(tuple(key, value), { max })';
  if (shape.kind === 'open') {
    return shape.target
      ? 'makes the type recursive, so its depth has no bound; keep the parts in one array(item, { max }) instead'
      : 'is dynamic, which has no bound; declare its type';
  }
  if (shape.kind === 'leaf' && (shape.name === 'string' || shape.name === 'binary')) {
    return `has no bound on its length; use bounded(${shape.name}, maxBytes)`;
  }
  return 'has no bound on its number of items; use array(item, { max }) or array(item, { length })';
}

function refusal({ shape, steps, variants }: Unbounded): Fault {
  const place = formatPath(steps) || 'the value';
  const variant = variants.length > 0 ? ` in the variant ${variants.map((name) => quote(name)).join(' > ')}` : '';
  const fault = new Fault(
    'INVALID_SCHEMA',
    `a Slot needs a bounded type, but ${place}${variant} ${causeAndRemedy(shape)}`,
  );
  fault.steps.push(...[...steps].reverse());
  return fault;
}

function allocate(type: AnyType, maxSize: number | undefined, options: Options | undefined): Uint8Array<ArrayBuffer> {
  const { format, maxBytes } = settingsFrom(options);
  if (maxSize === undefined) throw refusal(maxSizeOf(nodeFor(type, format, closures)) as Unbounded);
  const tooLarge = (excess: string): Fault =>
    new Fault('LIMIT_EXCEEDED', `a Slot for this type takes ${maxSize} bytes, which is more than ${excess}`);
  if (maxSize > maxBytes) throw tooLarge(`maxBytes (${maxBytes}); lower the type's bounds, or raise maxBytes`);
  try {
    return new Uint8Array(maxSize);
  } catch {
    throw tooLarge("can be allocated; lower the type's bounds");
  }
}

const CODEC = Symbol('codec');

/** The class `Slot`, for either entry. */
export function slotWith(choose: ChooseEngine): SlotConstructor {
  class BoundedSlot<Type extends AnyType> implements Slot<Infer<Type>> {
    readonly buffer: Uint8Array<ArrayBuffer>;
    // A #private field cannot be reached through a proxy.
    private readonly [CODEC]: Codec<Infer<Type>>;

    constructor(type: Type, options?: Options) {
      this[CODEC] = codecWith(choose, type, options);
      this.buffer = reporting(() => allocate(type, this[CODEC].maxSize, options));
    }

    write(value: Infer<Type>): Uint8Array<ArrayBuffer> {
      return this.buffer.subarray(0, this[CODEC].encodeInto(value, this.buffer));
    }

    read(length: number): Infer<Type> {
      const { buffer } = this;
      if (buffer.length === 0) reporting(() => attached(buffer));
      if (!isCount(length) || length > buffer.length)
        throw toError(invalid(`a length from 0 to ${buffer.length}`, length));
      return this[CODEC].decode(buffer.subarray(0, length));
    }
  }
  return branded(BoundedSlot, 'Slot');
}

/** Allocates one buffer of the type's `maxSize`. Refuses an unbounded type, and a bound above `maxBytes`. */
export const Slot: SlotConstructor = /* @__PURE__ */ slotWith(engineFor);
