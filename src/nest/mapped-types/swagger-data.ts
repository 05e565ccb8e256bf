import type { Class } from '../../layout/type.js';
import { SWAGGER } from '../internals.js';
import { pluginData } from '../swagger/annotations.js';
import type { Schema } from '../swagger/schema.js';
import type { Keeps } from './keeps.js';

function asOptional({ default: _, ...options }: Schema = {}): Schema {
  // A list says what the property's own object requires.
  return { ...options, [Array.isArray(options.required) ? 'selfRequired' : 'required']: false };
}

function documented({ prototype }: Class): string[] {
  return Reflect.getMetadata(SWAGGER.properties, prototype) ?? [];
}

/** Copies what `@ApiProperty`, `@ApiHideProperty` and the compiler plugin recorded. It needs no Swagger for that. */
export function copySwaggerData(Source: Class, Derived: Class, keeps: Keeps, partial: boolean, fields: string[]): void {
  const adjust = (options?: Schema): Schema => (partial ? asOptional(options) : { ...options });
  const listed = documented(Source).filter((entry) => keeps(entry.slice(1)));
  Reflect.defineMetadata(SWAGGER.properties, [...new Set([...documented(Derived), ...listed])], Derived.prototype);

  for (const property of [...listed.map((entry) => entry.slice(1)), ...fields.filter(keeps)]) {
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
