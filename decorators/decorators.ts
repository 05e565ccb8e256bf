import { NsonError } from '../src/errors/error.js';
import { addClassOptions } from '../src/layout/class-options.js';
import { amend, type ClassOptions, type FieldOptions } from '../src/layout/declaration.js';
import type { VariantOptions } from '../src/layout/enum-options.js';
import type { Access } from '../src/layout/layout.js';
import { checkOptions } from '../src/layout/option-names.js';
import type { AnyType, Class } from '../src/layout/type.js';
import { addVariant } from '../src/types/enums/subclasses.js';
import type { NsonFieldFactory } from './field-types.js';

// TypeScript hands metadata to standard decorators only where this symbol exists. Other compilers assume this value.
(Symbol as { metadata?: symbol }).metadata ??= Symbol.for('Symbol.metadata');

let calls = 0;

function metadataOf(context: DecoratorContext): object {
  if (context.metadata) return context.metadata;
  throw new NsonError('INVALID_SCHEMA', 'standard decorators need metadata: use TypeScript 5.2 or later');
}

/**
 * Makes a field travel: `@NsonField(u8) humidity!: number`. Fields travel in source order, base fields first.
 * Works as a legacy and as a standard decorator, and by hand: `NsonField(u8)(Class.prototype, 'humidity')`.
 */
export const NsonField = ((type?: AnyType, options: FieldOptions = {}, descriptor?: unknown) => {
  if (typeof options !== 'object' || options === null || descriptor !== undefined || 'addInitializer' in options) {
    throw new NsonError('INVALID_SCHEMA', 'write @NsonField(type) or @NsonField(type, options), with the parentheses');
  }
  const order = calls++;
  return (target: object, key: string | symbol | ClassMemberDecoratorContext): void => {
    if (typeof key !== 'object') {
      const isStatic = typeof target === 'function';
      const field = { property: key, type, options, order, isStatic, early: false };
      amend(isStatic ? target : target.constructor).fields.push(field);
      return;
    }
    amend(metadataOf(key)).fields.push({
      property: key.name,
      type,
      options,
      order,
      isStatic: key.static,
      early: key.kind !== 'field',
      access: key.private ? (key.access as Partial<Access>) : undefined,
    });
  };
}) as NsonFieldFactory;

/** A legacy and a standard class decorator. */
export type ClassDecorator = (target: Class, context?: ClassDecoratorContext) => void;

/** Sets a class's options. A class needs it only for those, or when it has no fields. */
// biome-ignore lint/suspicious/noExplicitAny: a class decorator cannot infer the fields, and `create` must be free to use them
export function NsonClass<Fields = Record<string, any>>(options: ClassOptions<Fields> = {}): ClassDecorator {
  if (typeof options !== 'object') throw new NsonError('INVALID_SCHEMA', 'write @NsonClass(), with the parentheses');
  return (target, context) => addClassOptions(context ? metadataOf(context) : target, options as ClassOptions);
}

/**
 * Makes a subclass a variant of its base: it travels with this name, and `deserialize(Base, bytes)` gives the subclass.
 */
export const NsonVariant = (name: string, options: VariantOptions = {}): ClassDecorator => {
  checkOptions(options, ['index', 'aliases', 'other'], 'INVALID_SCHEMA');
  const origin = new Error();
  return (target, context) => addVariant(target, context ? metadataOf(context) : target, { ...options, name }, origin);
};
