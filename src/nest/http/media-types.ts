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

/** Whether `Accept` gives NSON a higher q-value than JSON. For each, the most specific range counts. */
export function prefersNson(accept: string | undefined): boolean {
  if (!accept || accept === '*/*' || accept === JSON_TYPE) return false;
  if (accept === NSON_TYPE) return true;
  const qualities = new Map<string, number>();
  for (const range of accept.split(',')) {
    const quality = Number(/;\s*q=([^;]*)/i.exec(range)?.[1] ?? 1);
    if (quality >= 0 && quality <= 1) qualities.set(mediaTypeOf(range), quality);
  }
  const other = qualities.get('application/*') ?? qualities.get('*/*') ?? 0;
  return (qualities.get(NSON_TYPE) ?? other) > (qualities.get(JSON_TYPE) ?? other);
}
