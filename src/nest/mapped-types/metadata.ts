// Copies what class-transformer and Swagger know of a source's properties. `fields` are the kept properties that travel.
import { inheritTransformationMetadata } from '@nestjs/mapped-types';
import { Exclude } from 'class-transformer';
// @ts-expect-error: the file has no types beside it. Nest's mapped types read it too.
import { defaultMetadataStorage as storage } from 'class-transformer/cjs/storage.js';
import type { Class } from '../../layout/type.js';
import type { Schema } from '../../schema/schema.js';
import { SWAGGER } from '../host/metadata.js';
import { pluginData } from '../swagger/annotations.js';

/** Whether a property of the source goes into the derived class. */
export type Keeps = (property: string | symbol) => boolean;

/** Copies `@Exclude`, `@Expose`, `@Transform` and `@Type`. */
export function copyTransformerData(Source: Class, Derived: Class, keeps: Keeps, fields: string[]): void {
  // In one step, either a base would win over its subclass, or a @Transform of two sources would run twice.
  class Gathered {}
  inheritTransformationMetadata(Source as never, Gathered, keeps);
  inheritTransformationMetadata(Gathered, Derived, undefined, false);

  // A class's own @Exclude() does not reach a subclass, and a mapped type is nearly always extended.
  if (storage.getStrategy(Source) !== 'excludeAll') return;
  for (const property of fields) {
    if (!storage.findExposeMetadata(Source, property)) Exclude()(Derived.prototype, property);
  }
}

function documented({ prototype }: Class): string[] {
  return Reflect.getMetadata(SWAGGER.properties, prototype) ?? [];
}

/** Copies what `@ApiProperty`, `@ApiHideProperty` and the compiler plugin recorded. It needs no Swagger for that. */
export function copySwaggerData(Source: Class, Derived: Class, keeps: Keeps, partial: boolean, fields: string[]): void {
  function adjust(options: Schema = {}): Schema {
    const { default: _, ...rest } = options;
    // A list says what the property's own object requires.
    return partial ? { ...rest, [Array.isArray(rest.required) ? 'selfRequired' : 'required']: false } : { ...options };
  }
  const listed = documented(Source).filter((entry) => keeps(entry.slice(1)));
  Reflect.defineMetadata(SWAGGER.properties, [...new Set([...documented(Derived), ...listed])], Derived.prototype);

  for (const property of [...listed.map((entry) => entry.slice(1)), ...fields]) {
    for (const key of Reflect.getMetadataKeys(Source.prototype, property)) {
      const value = Reflect.getMetadata(key, Source.prototype, property);
      Reflect.defineMetadata(key, key === SWAGGER.property ? adjust(value) : value, Derived.prototype, property);
    }
  }

  // Read when asked for, because the plugin's data may be loaded after the classes.
  const earlier: (() => object) | undefined = Reflect.get(Derived, SWAGGER.pluginFactory);
  Reflect.set(Derived, SWAGGER.pluginFactory, () => {
    const entries = Object.entries(pluginData(Source)).filter(([property]) => keeps(property));
    return { ...earlier?.(), ...Object.fromEntries(entries.map(([property, options]) => [property, adjust(options)])) };
  });
}
