import type { AnyType } from '../../layout/type.js';
import { JSON_TYPE, NSON_TYPE } from '../http/media-types.js';
import { type DocumentedRoute, documentedResponse, hasOwnBodySchema, hasOwnResponseSchema } from './routes.js';
import type { Schema } from './schema.js';

interface Message {
  required?: boolean;
  content?: Record<string, { schema?: Schema } | undefined>;
}

/** The parts of an OpenAPI operation that name media types. */
export interface Operation {
  requestBody?: Message;
  responses?: Record<string, Message>;
}

/** Gives the schemas for one document. */
export interface Describer {
  schemaOf(type: AnyType): Schema;
  /** Whether JSON follows the layout too. */
  readonly json: boolean;
}

/** With `keepSchema`, the schema that Swagger made is the user's own or refers to ours already. */
function addMediaTypes(
  message: Message,
  type: AnyType,
  keepSchema: boolean,
  { schemaOf, json }: Describer,
  withNson = true,
): void {
  if (!json && !withNson) return;
  const { content = { [JSON_TYPE]: {} } } = message;
  const stock = content[JSON_TYPE] ?? content[NSON_TYPE];
  // @ApiConsumes or @ApiProduces has named something else altogether, such as a form.
  if (!stock) return;
  const media = { ...stock, schema: (keepSchema && json && stock.schema) || schemaOf(type) };
  message.content = {
    ...content,
    [JSON_TYPE]: json ? media : (content[JSON_TYPE] ?? {}),
    ...(withNson && { [NSON_TYPE]: structuredClone(media) }),
  };
}

/** Lists both media types for the body and for each success that has a layout. */
export function describeOperation(operation: Operation, route: DocumentedRoute, describer: Describer): void {
  if (route.body) {
    operation.requestBody ??= { required: true };
    addMediaTypes(operation.requestBody, route.body, hasOwnBodySchema(route), describer);
  }
  if (!route.sendsResult) return;
  const { responses = {} } = operation;
  const successes = Object.keys(responses).filter((status) => status.startsWith('2'));
  if (successes.length === 0 && responses.default && documentedResponse(route, 'default')) successes.push('default');
  // Swagger drops the implied success as soon as a route documents an error.
  if (successes.length === 0 && (route.response ?? route.returned)) {
    operation.responses = Object.assign(responses, { [route.status]: { description: '' } });
    successes.push(String(route.status));
  }
  for (const status of successes.filter((status) => status !== '204' && status !== '205')) {
    const documented = documentedResponse(route, status);
    const named = route.response ?? documented ?? route.returned;
    const type = named && route.wrapped(named);
    const keepSchema = type === documented || hasOwnResponseSchema(route, status);
    if (type) addMediaTypes(responses[status], type, keepSchema, describer, route.givesNson);
  }
}
