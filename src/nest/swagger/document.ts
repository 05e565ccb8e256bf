import type { AnyType } from '../../layout/type.js';
import { Components, SCHEMA_PATH } from '../../schema/components.js';
import { GenericNames } from '../../schema/generic-names.js';
import type { Schema } from '../../schema/schema.js';
import { SWAGGER } from '../host/metadata.js';
import { annotations } from './annotations.js';
import { describeOperation } from './operations.js';
import { type DocumentedRoute, typesOf } from './routes.js';

/** The parts of an OpenAPI document that the layouts complete. */
export interface Document {
  openapi: string;
  components: { schemas: Record<string, Schema> };
}

const ROUTE_MARK = 'x-nson-route';

type Override = readonly [key: string, target: object, value: unknown];

function withMetadata<T>(overrides: readonly Override[], action: () => T): T {
  const before = overrides.map(([key, target]): Override => [key, target, Reflect.getOwnMetadata(key, target)]);
  for (const [key, target, value] of overrides) Reflect.defineMetadata(key, value, target);
  try {
    return action();
  } finally {
    for (const [key, target, value] of before) {
      if (value === undefined) Reflect.deleteMetadata(key, target);
      else Reflect.defineMetadata(key, value, target);
    }
  }
}

/** Visits an object after all objects within it. */
function forEachObject(value: unknown, visit: (object: Schema) => void, seen = new Set<unknown>()): void {
  if (typeof value !== 'object' || value === null || seen.has(value) || ArrayBuffer.isView(value)) return;
  seen.add(value);
  for (const child of Object.values(value)) forEachObject(child, visit, seen);
  visit(value as Schema);
}

/**
 * Lets Swagger make its document, and completes it from the layouts. While Swagger works, each handler carries a mark
 * and each decorated class a name of its own, so that both can be found in the result.
 */
export function documentWithLayouts(
  create: () => Document,
  routes: readonly DocumentedRoute[],
  models: readonly (AnyType | undefined)[],
  isLayoutMode: boolean,
): Document {
  const survey = new Components({}, true, annotations);
  for (const type of [...routes.flatMap(typesOf), ...models]) if (type) survey.schemaOf(type);
  const { classes } = survey;
  const standIns = new Map(isLayoutMode ? classes.map((Class, index) => [`nson-${index}`, Class]) : []);
  const marks = routes.map(({ handler }, index): Override => {
    return [SWAGGER.extension, handler, { ...Reflect.getMetadata(SWAGGER.extension, handler), [ROUTE_MARK]: index }];
  });
  const names = [...standIns].map(([name, Class]): Override => [SWAGGER.schema, Class, [{ name }]]);
  const document = withMetadata([...marks, ...names], create);

  const { schemas } = document.components;
  const met = [...standIns].filter(([name]) => name in schemas);
  for (const [name] of met) delete schemas[name];
  const generics = new GenericNames(classes, annotations);
  const { schemaOf } = new Components(schemas, document.openapi.startsWith('3.0'), annotations, generics);
  const references = new Map<unknown, unknown>(met.map(([name, Class]) => [SCHEMA_PATH + name, schemaOf(Class).$ref]));

  forEachObject(document, (object) => {
    if (references.has(object.$ref)) object.$ref = references.get(object.$ref);
    if (typeof object[ROUTE_MARK] !== 'number') return;
    describeOperation(object, routes[object[ROUTE_MARK]], schemaOf, isLayoutMode);
    delete object[ROUTE_MARK];
  });
  return document;
}
