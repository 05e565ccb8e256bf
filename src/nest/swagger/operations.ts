import { JSON_TYPE, NSON_TYPE } from '../../api/media-types.js';
import type { AnyType } from '../../layout/type.js';
import type { Schema } from '../../schema/schema.js';
import { successStatusOf } from '../host/metadata.js';
import { apiBody, apiResponses, type DocumentedRoute, documentedResponse } from './routes.js';

interface Message {
  required?: boolean;
  content?: Record<string, { schema?: Schema } | undefined>;
}

/** The parts of an OpenAPI operation that name media types. */
interface Operation {
  requestBody?: Message;
  responses?: Record<string, Message>;
}

/** Lists both media types for the body and for each success that has a layout. */
export function describeOperation(
  operation: Operation,
  route: DocumentedRoute,
  schemaOf: (type: AnyType) => Schema,
  isLayoutMode: boolean,
): void {
  /** With `keepSchema`, the schema that Swagger made is the user's own or refers to ours already. */
  function addMediaTypes(message: Message, type: AnyType, keepSchema: boolean, withNson: boolean): void {
    const { content = { [JSON_TYPE]: {} } } = message;
    // There is none where @ApiConsumes or @ApiProduces has named something else altogether, such as a form.
    const stock = content[JSON_TYPE] ?? content[NSON_TYPE];
    if (!stock || !(isLayoutMode || withNson)) return;
    const media = { ...stock, schema: (keepSchema && isLayoutMode && stock.schema) || schemaOf(type) };
    message.content = { ...content, [JSON_TYPE]: isLayoutMode ? media : (content[JSON_TYPE] ?? {}) };
    if (withNson) message.content[NSON_TYPE] = structuredClone(media);
  }

  if (route.body) {
    operation.requestBody ??= { required: true };
    addMediaTypes(operation.requestBody, route.body, apiBody(route)?.schema !== undefined, true);
  }
  if (!route.sendsResult) return;
  const { responses = {} } = operation;
  const successes = Object.keys(responses).filter((status) => status.startsWith('2'));
  if (successes.length === 0 && responses.default && documentedResponse(route, 'default')) successes.push('default');
  // Swagger drops the implied success as soon as a route documents an error.
  if (successes.length === 0 && (route.response ?? route.returned)) {
    successes.push(String(successStatusOf(route.handler)));
    operation.responses = Object.assign(responses, { [successes[0]]: { description: '' } });
  }
  for (const status of successes.filter((status) => status !== '204' && status !== '205')) {
    const documented = documentedResponse(route, status);
    const named = route.response ?? documented ?? route.returned;
    const type = named && route.wrapped(named);
    const keepSchema = type === documented || apiResponses(route)[status]?.schema !== undefined;
    if (type) addMediaTypes(responses[status], type, keepSchema, route.givesNson);
  }
}
