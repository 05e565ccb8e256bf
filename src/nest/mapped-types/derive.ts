import {
  applyValidateIfDefinedDecorator,
  inheritPropertyInitializers,
  inheritValidationMetadata,
} from '@nestjs/mapped-types';
import { NsonError } from '../../errors/error.js';
import { nameOf, structOf } from '../../layout/class-layout.js';
import { addClassOptions } from '../../layout/class-options.js';
import { amend, type FieldDeclaration, isDecorated } from '../../layout/declaration.js';
import type { FieldLayout, StructLayout } from '../../layout/layout.js';
import type { Class } from '../../layout/type.js';
import { copySwaggerData, copyTransformerData, type Keeps } from './metadata.js';
import { refuseStockMappedType } from './stock.js';

function refusal(Source: Class, reason: string): NsonError {
  return new NsonError('INVALID_SCHEMA', `${nameOf(Source)} cannot be mapped: ${reason}`);
}

function soundStructOf(Source: Class): StructLayout {
  if (!isDecorated(Source)) throw refusal(Source, 'none of its fields would travel; decorate them with @NsonField');
  const struct = structOf(Source);
  if (struct.mistakes?.length) throw refusal(Source, struct.mistakes.join('\n'));
  return struct;
}

function declarationFor(Source: Class, field: FieldLayout, partial: boolean): FieldDeclaration {
  const { type, step, name, aliases, optional, makeDefault, skipIf, flatten } = field;
  const property = field.property as string | symbol;
  if (step !== String(property)) throw refusal(Source, `${step} is private; pick the other fields`);
  const key = flatten ? { flatten } : { name, aliases };
  // In a patch, `default` would turn a gap into a value, and `skipIf` a value into a gap.
  const options = partial ? { ...key, optional: true } : { ...key, optional, default: makeDefault, skipIf };
  return { property, type, options, isStatic: false, order: 0, early: false };
}

/** Makes a class that extends nothing and has what each library knows of the wanted properties. */
export function derive<T>(prefix: string, sources: readonly Class[], isWanted: Keeps = () => true): new () => T {
  const partial = prefix === 'Partial';
  for (const Source of sources) refuseStockMappedType(Source);
  const structs = sources.some(isDecorated) ? sources.map(soundStructOf) : [];
  // The derived class has no getters, so it leaves computed fields out. The last source that has a property decides.
  const declared = new Map(structs.flatMap(({ fields }) => fields).map((field) => [field.property, field]));
  const keeps: Keeps = (property) => isWanted(property) && !declared.get(property)?.computed;

  const lastFirst = [...sources].reverse() as (new () => object)[];
  class Derived {
    constructor() {
      if (!partial) for (const Source of lastFirst) inheritPropertyInitializers(this, Source, keeps);
    }
  }
  Object.defineProperty(Derived, 'name', { value: prefix + sources.map(({ name }) => name).join('') });

  if (structs.length > 0) addClassOptions(Derived, { denyUnknownFields: structs.some((one) => one.denyUnknownFields) });
  const validated = sources.flatMap((Source) => inheritValidationMetadata(Source as never, Derived, keeps) ?? []);
  if (partial) for (const property of new Set(validated)) applyValidateIfDefinedDecorator(Derived, property);
  // class-transformer stores a class decorator under `undefined`. It must not reach the fields of another source.
  const keepsTransform: Keeps = (property) => (property === undefined ? sources.length === 1 : keeps(property));
  for (const [index, Source] of sources.entries()) {
    const fields = structs[index]?.fields.filter(({ property }) => keeps(property as string)) ?? [];
    for (const field of fields) amend(Derived).fields.push(declarationFor(Source, field, partial));
    const properties = fields.map(({ property }) => property as string);
    copyTransformerData(Source, Derived, keepsTransform, properties);
    copySwaggerData(Source, Derived, keeps, partial, properties);
  }
  return Derived as new () => T;
}
