import type { AnyType, Class } from '../layout/type.js';

/** An OpenAPI schema object. */
export type Schema = Record<string, unknown>;

/** A class-validator decorator that every value of its property must pass. */
export interface Rule {
  readonly name?: string;
  readonly constraints?: unknown[];
  readonly each?: boolean;
}

/** What the decorators of other libraries add to a layout. */
export interface Annotations {
  ofClass(Class: Class): { name: string; keywords: Schema };
  /** `undefined` leaves the property out of the schema. */
  ofProperty(Class: Class, property: string): { keywords: Schema; rules: readonly Rule[] } | undefined;
}

/** What the schemas of one document are made with. */
export interface Context {
  /** OpenAPI 3.0 spells null, tuples and exclusive ends differently from JSON Schema 2020, which later versions use. */
  readonly isOpenApi30: boolean;
  readonly annotations: Annotations;
  readonly schemaOf: (type: AnyType) => Schema;
}

/** The schema without the keywords that are `undefined`. */
export function defined(schema: Schema): Schema {
  return Object.fromEntries(Object.entries(schema).filter(([, value]) => value !== undefined));
}

/** OpenAPI 3.0 ignores whatever stands beside a `$ref`. */
export function extended(schema: Schema, more: Schema): Schema {
  if (Object.keys(more).length === 0) return schema;
  return schema.$ref ? { allOf: [schema], ...more } : { ...schema, ...more };
}

/** The schema of null alone. */
export function nullSchema({ isOpenApi30 }: Context): Schema {
  return isOpenApi30 ? { type: 'string', nullable: true, enum: [null] } : { type: 'null' };
}

/** The schema with null allowed. In OpenAPI 3.0, `nullable` counts only beside a `type`. */
export function nullable(schema: Schema, context: Context): Schema {
  if (!context.isOpenApi30 || !schema.type) return { anyOf: [schema, nullSchema(context)] };
  return defined({ ...schema, nullable: true, enum: schema.enum && [...new Set([schema.enum, null].flat())] });
}
