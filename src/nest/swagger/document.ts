import type { AnyType, Class } from '../../layout/type.js';
import { SWAGGER } from '../internals.js';
import { Components } from './components.js';
import { GenericNames } from './generic-names.js';
import { describeOperation, type Operation } from './operations.js';
import { type DocumentedRoute, typesOf } from './routes.js';
import { dialectOf, SCHEMA_PATH, type Schema } from './schema.js';

/** The parts of an OpenAPI document that the layouts complete. */
export interface Document {
  openapi: string;
  paths: Record<string, Record<string, Operation>>;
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

function forEachObject(value: unknown, visit: (object: Schema) => void, seen = new Set<unknown>()): void {
  if (typeof value !== 'object' || value === null || seen.has(value) || ArrayBuffer.isView(value)) return;
  seen.add(value);
  const children = Object.values(value);
  visit(value as Schema);
  for (const child of children) forEachObject(child, visit, seen);
}

function classesOf(routes: readonly DocumentedRoute[], models: readonly AnyType[]): Class[] {
  const survey = new Components({}, dialectOf('3.0'));
  for (const type of [...routes.flatMap(typesOf), ...models]) survey.schemaOf(type);
  return survey.classes;
}

/**
 * Lets Swagger make its document, and completes it from the layouts. While Swagger works, each handler carries a mark
 * and each decorated class a name of its own, so that both can be found in the result.
 */
export function documentWithLayouts(
  create: () => Document,
  routes: readonly DocumentedRoute[],
  { json, models }: { json: boolean; models: readonly AnyType[] },
): Document {
  const classes = classesOf(routes, models);
  const standIns = new Map(json ? classes.map((Class, index) => [`nson-${index}`, Class]) : []);
  const marks = routes.map(({ handler }, index): Override => {
    return [SWAGGER.extension, handler, { ...Reflect.getMetadata(SWAGGER.extension, handler), [ROUTE_MARK]: index }];
  });
  const names = [...standIns].map(([name, Class]): Override => [SWAGGER.schema, Class, [{ name }]]);
  const document = withMetadata([...marks, ...names], create);

  const { schemas } = document.components;
  const met = [...standIns].filter(([name]) => name in schemas);
  for (const [name] of met) delete schemas[name];
  const { schemaOf } = new Components(schemas, dialectOf(document.openapi), new GenericNames(classes));
  const references = new Map<unknown, unknown>(met.map(([name, Class]) => [SCHEMA_PATH + name, schemaOf(Class).$ref]));

  const operations: [Operation, DocumentedRoute][] = [];
  forEachObject(document, (object) => {
    if (references.has(object.$ref)) object.$ref = references.get(object.$ref);
    if (typeof object[ROUTE_MARK] !== 'number') return;
    operations.push([object, routes[object[ROUTE_MARK]]]);
    delete object[ROUTE_MARK];
  });
  for (const [operation, route] of operations) describeOperation(operation, route, { schemaOf, json });
  return document;
}
