/** An OpenAPI schema object. */
export type Schema = Record<string, unknown>;

/** What a `$ref` has before the name of a schema. */
export const SCHEMA_PATH = '#/components/schemas/';

/** What OpenAPI 3.0 and the later versions spell differently. */
export interface Dialect {
  readonly null: Schema;
  nullable(schema: Schema): Schema;
  tupleItems(items: Schema[]): Schema;
  /** An end of a range that is not part of it, given the keywords for both kinds of end. */
  exclusive(key: string, exclusiveKey: string, limit: number): Schema;
}

/** OpenAPI 3.0 ignores whatever stands beside a `$ref`. */
export function extended(schema: Schema, more: Schema): Schema {
  if (Object.keys(more).length === 0) return schema;
  return schema.$ref ? { allOf: [schema], ...more } : { ...schema, ...more };
}

const OPENAPI_3_0: Dialect = {
  null: { type: 'string', nullable: true, enum: [null] },
  nullable(schema) {
    // `nullable` counts only beside a `type`.
    if (!schema.type) return { anyOf: [schema, OPENAPI_3_0.null] };
    return {
      ...schema,
      nullable: true,
      ...(Array.isArray(schema.enum) && { enum: [...new Set([...schema.enum, null])] }),
    };
  },
  tupleItems: (items) => ({ items: items.length > 0 ? { anyOf: items } : {} }),
  exclusive: (key, exclusiveKey, limit) => ({ [key]: limit, [exclusiveKey]: true }),
};

const OPENAPI_3_1: Dialect = {
  null: { type: 'null' },
  nullable: (schema) => ({ anyOf: [schema, OPENAPI_3_1.null] }),
  tupleItems: (items) => (items.length > 0 ? { prefixItems: items } : {}),
  exclusive: (_, exclusiveKey, limit) => ({ [exclusiveKey]: limit }),
};

/** The dialect for a document's `openapi` version. */
export function dialectOf(openapi: string): Dialect {
  return openapi.startsWith('3.0') ? OPENAPI_3_0 : OPENAPI_3_1;
}
