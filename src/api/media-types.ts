/** The media type of an NSON body. */
export const NSON_TYPE = 'application/x-nson';
/** The media type of a JSON body. */
export const JSON_TYPE = 'application/json';

/** A `Content-Type` without its parameters, in lower case. */
export function mediaTypeOf(header: unknown): string {
  return typeof header === 'string' ? header.split(';', 1)[0].trim().toLowerCase() : '';
}

/** Whether a media type is JSON, or built on it. */
export function isJsonType(type: string): boolean {
  return type === JSON_TYPE || type.endsWith('+json');
}
