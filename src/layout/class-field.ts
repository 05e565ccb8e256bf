import { adviceFor } from './advice.js';
import { copiedClassMistake } from './copied-class.js';
import { type FieldDeclaration, isDecorated } from './declaration.js';
import { invalidType, ownLayout } from './define.js';
import type { Access, FieldLayout } from './layout.js';
import { unknownOptions } from './option-names.js';
import { accessTo } from './properties.js';
import { binary, bool, string } from './scalars.js';
import { type AnyType, type Class } from './type.js';

function inferType(Owner: Class, property: string | symbol): AnyType {
  const reflect = Reflect as { getMetadata?(key: string, target: object, property: string | symbol): Class };
  const declared = reflect.getMetadata?.('design:type', Owner.prototype, property);
  if (!declared) {
    return invalidType(
      'it has no type: write one, as in @NsonField(string), or @NsonField(() => Class) for a circular import. ' +
        'Inference needs legacy decorators, emitDecoratorMetadata and reflect-metadata',
    );
  }
  const { name } = declared;
  if (isDecorated(declared) || ownLayout(declared)) return declared;
  const known: Record<string, AnyType> = { String: string, Boolean: bool, Uint8Array: binary };
  const advice = 'its type cannot be inferred: write one, as in @NsonField(option(string)), or decorate its class';
  return known[name] ?? invalidType(adviceFor(declared) ?? copiedClassMistake(declared) ?? advice);
}

function memberMistake(prototype: object | null, field: FieldDeclaration, hasCreate: boolean): string | false {
  let holder = prototype;
  while (holder && !Object.hasOwn(holder, field.property)) holder = Object.getPrototypeOf(holder);
  const inherited = field.property in Object.prototype;
  const member = field.access ?? (holder && !inherited && Object.getOwnPropertyDescriptor(holder, field.property));
  const isGetterOnly = member ? !!member.get && !member.set : false;
  if (field.options.computed) return !isGetterOnly && 'computed is for a getter with no setter; drop computed';
  if (!member) return false;
  if ('value' in member) return typeof member.value === 'function' && 'a method cannot travel; decorate a field';
  if (!member.get) return 'a setter with no getter cannot be written; add a getter';
  const remedy = 'add { computed: true } to only write it, or add a setter, or use create';
  return isGetterOnly && !hasCreate && `a getter with no setter cannot be read back; ${remedy}`;
}

const FIELD_OPTIONS = ['name', 'aliases', 'optional', 'default', 'skipIf', 'flatten', 'computed'];

/** What is wrong with a field's declaration, leaving its type aside. */
export function fieldMistakes(Class: Class, field: FieldDeclaration, hasCreate: boolean): string[] {
  const { name, aliases = [], default: fallback, skipIf, flatten, computed } = field.options;
  return [
    ...unknownOptions(field.options, FIELD_OPTIONS),
    field.isStatic && 'a static member cannot travel; decorate an instance field',
    memberMistake(Class.prototype, field, hasCreate),
    typeof field.property === 'symbol' && name === undefined && !flatten && 'a symbol needs a key: add { name }',
    !(Array.isArray(aliases) && [name ?? '', ...aliases].every((key) => typeof key === 'string')) &&
      'name must be a string, and aliases an array of strings',
    typeof fallback === 'object' &&
      fallback !== null &&
      'all instances would share this default; pass a function that makes it',
    skipIf !== undefined && typeof skipIf !== 'function' && 'skipIf must be a function',
    flatten &&
      (name ?? aliases[0] ?? skipIf) !== undefined &&
      'a flattened field has no key; drop name, aliases, skipIf',
    computed && (flatten || fallback !== undefined) && 'a computed field is not read; drop default and flatten',
  ].filter((mistake) => typeof mistake === 'string');
}

export function fieldLayout(Owner: Class, field: FieldDeclaration, rename: (name: string) => string): FieldLayout {
  const { property, options } = field;
  const step = String(property);
  const bareName = field.access ? step.slice(1) : step;
  const fallback = options.default;
  return {
    property: field.access ? bareName : property,
    name: String(options.name ?? rename(bareName)),
    step,
    type: field.type ?? inferType(Owner, property),
    access: (field.access as Access | undefined) ?? accessTo(property),
    aliases: Array.isArray(options.aliases) ? options.aliases : undefined,
    optional: options.optional,
    makeDefault: fallback === undefined || typeof fallback === 'function' ? (fallback as never) : () => fallback,
    skipIf: options.skipIf,
    flatten: options.flatten,
    computed: options.computed,
  };
}
