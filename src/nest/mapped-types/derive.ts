import {
  applyValidateIfDefinedDecorator,
  inheritPropertyInitializers,
  inheritValidationMetadata,
} from '@nestjs/mapped-types';
import { NsonError } from '../../errors/error.js';
import { nameOf } from '../../layout/class-layout.js';
import { addClassOptions } from '../../layout/class-options.js';
import { amend, type FieldOptions, isDecorated } from '../../layout/declaration.js';
import type { FieldLayout, StructLayout } from '../../layout/layout.js';
import type { Class } from '../../layout/type.js';
import { structOf } from '../contents.js';
import type { Keeps } from './keeps.js';
import { refuseStockMappedType } from './stock.js';
import { copySwaggerData } from './swagger-data.js';
import { copyTransformerData } from './transformer-data.js';

interface Derivation {
  readonly prefix: string;
  readonly sources: readonly Class[];
  readonly keeps?: Keeps;
  readonly partial?: boolean;
}

function refusal(Source: Class, reason: string): NsonError {
  return new NsonError('INVALID_SCHEMA', `${nameOf(Source)} cannot be mapped: ${reason}`);
}

function soundStructOf(Source: Class): StructLayout {
  if (!isDecorated(Source)) throw refusal(Source, 'none of its fields would travel; decorate them with @NsonField');
  const struct = structOf(Source);
  if (struct.mistakes?.length) throw refusal(Source, struct.mistakes.join('\n'));
  return struct;
}

function optionsOf(field: FieldLayout, partial: boolean): FieldOptions {
  const { name, aliases, optional, makeDefault, skipIf, flatten } = field;
  const key = flatten ? { flatten } : { name, aliases };
  // In a patch, `default` would turn a gap into a value, and `skipIf` a value into a gap.
  return partial ? { ...key, optional: true } : { ...key, optional, default: makeDefault, skipIf };
}

function copyLayout(sources: readonly Class[], Derived: Class, keeps: Keeps, partial: boolean): void {
  const declaration = amend(Derived);
  const structs = sources.map(soundStructOf);
  for (const [index, struct] of structs.entries()) {
    for (const field of struct.fields) {
      const property = field.property as string | symbol;
      if (!keeps(property)) continue;
      if (field.step !== String(property))
        throw refusal(sources[index], `${field.step} is private; pick the other fields`);
      const options = optionsOf(field, partial);
      declaration.fields.push({ property, type: field.type, options, isStatic: false, order: 0, early: false });
    }
  }
  addClassOptions(Derived, { denyUnknownFields: structs.some((struct) => struct.denyUnknownFields) });
}

/** Makes a class that extends nothing and has what each library knows of the kept properties. */
export function derive<T>({ prefix, sources, keeps: isWanted = () => true, partial = false }: Derivation): new () => T {
  for (const Source of sources) refuseStockMappedType(Source);
  // The derived class has no getters, so it leaves computed fields out. The last source that has a property decides.
  const all = sources.filter(isDecorated).flatMap((Source) => soundStructOf(Source).fields);
  const isComputed = new Map(all.map(({ property, computed }) => [property, computed]));
  const keeps: Keeps = (property) => isWanted(property) && !isComputed.get(property);
  const lastFirst = [...sources].reverse() as (new () => object)[];
  const initialize = (instance: object): void => {
    for (const Source of lastFirst) inheritPropertyInitializers(instance, Source, keeps);
  };
  class Derived {
    constructor() {
      if (!partial) initialize(this);
    }
  }
  Object.defineProperty(Derived, 'name', { value: prefix + sources.map(({ name }) => name).join('') });

  if (sources.some(isDecorated)) copyLayout(sources, Derived, keeps, partial);
  const validated = sources.flatMap((Source) => inheritValidationMetadata(Source as never, Derived, keeps) ?? []);
  if (partial) for (const property of new Set(validated)) applyValidateIfDefinedDecorator(Derived, property);
  for (const Source of sources) {
    const fields = isDecorated(Source) ? soundStructOf(Source).fields.map(({ property }) => property as string) : [];
    copyTransformerData(Source, Derived, keeps, fields, sources.length === 1);
    copySwaggerData(Source, Derived, keeps, partial, fields);
  }
  return Derived as new () => T;
}
