import { nodeFor } from '../../compile/cache.js';
import { reporting } from '../../errors/fault.js';
import type { AnyType, Infer } from '../../layout/type.js';
import { type BinaryInput, readerOn, toBytes } from '../../wire/input.js';
import { type ChooseEngine, engineFor } from '../engines.js';
import { beginWhole, expectEnd } from '../message.js';
import { type Options, settingsFrom } from '../options.js';
import { readLazily } from './lazy-struct.js';

/**
 * A read-only object that decodes each field when it is first read. Nested classes are views too.
 * It borrows `bytes`, so leave them unchanged while it is in use. A fault inside a field shows when that is read.
 */
export function view<Type extends AnyType>(type: Type, bytes: BinaryInput, options?: Options): Readonly<Infer<Type>> {
  return viewWith(engineFor, type, bytes, options);
}

/** `view`, for either entry. */
export function viewWith<Type extends AnyType>(
  choose: ChooseEngine,
  type: Type,
  bytes: BinaryInput,
  options?: Options,
): Readonly<Infer<Type>> {
  const settings = settingsFrom(options);
  return reporting(() => {
    const node = nodeFor(type, settings.format, choose(settings.jit));
    const message = beginWhole(readerOn(toBytes(bytes)), settings);
    const input = settings.envelope?.frames?.open(message, settings) ?? message;
    const value = readLazily(input, node, { input, settings, nesting: 0 }, undefined);
    expectEnd(input);
    expectEnd(message);
    return value as Infer<Type>;
  });
}
