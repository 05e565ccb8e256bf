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

/** The q-value of each range in `Accept`. A range with a parameter that we never send is listed with a `;` after it. */
function qualitiesOf(accept: string): Map<string, number> {
  const qualities = new Map<string, number>();
  const unquoted = accept.replace(/"(?:[^"\\]|\\.)*"?/g, (quoted) => quoted.slice(1, -1).replace(/[,;]/g, '_'));
  for (const range of unquoted.toLowerCase().split(',')) {
    const [type, ...parameters] = range.split(';').map((part) => part.trim());
    const quality = Number(parameters.find((parameter) => parameter.startsWith('q='))?.slice(2) ?? 1);
    const key = parameters.every((parameter) => /^(q=.*|charset=utf-8|)$/.test(parameter)) ? type : `${type};`;
    if (quality >= 0 && quality <= 1) qualities.set(key, Math.max(quality, qualities.get(key) ?? 0));
  }
  return qualities;
}

/** The most specific range that matches counts (RFC 9110, 12.5.1). */
function qualityOf(type: string, qualities: Map<string, number>): number {
  return (
    qualities.get(type) ?? qualities.get('application/*') ?? qualities.get('*/*') ?? qualities.get(`${type};`) ?? 0
  );
}

/** Whether `Accept` gives NSON a higher q-value than JSON. */
export function prefersNson(accept: string | undefined): boolean {
  if (!accept || accept === '*/*' || accept === JSON_TYPE) return false;
  if (accept === NSON_TYPE) return true;
  const qualities = qualitiesOf(accept);
  return qualityOf(NSON_TYPE, qualities) > qualityOf(JSON_TYPE, qualities);
}

/** Whether `Accept` allows JSON at all. */
export function acceptsJson(accept: string | undefined): boolean {
  return !accept || qualityOf(JSON_TYPE, qualitiesOf(accept)) > 0;
}
