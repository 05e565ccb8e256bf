import Negotiator from 'negotiator';
import { JSON_TYPE, NSON_TYPE } from '../../api/media-types.js';

const SENT_JSON = `${JSON_TYPE};charset=utf-8`;

/** A tie goes to JSON, where the library would decide by order. A q-value has three decimals, so this breaks only ties. */
function lowered(range: string): string {
  return `${NSON_TYPE};q=${Number(/;\s*q=([^;]*)/i.exec(range)?.[1] ?? 1) * 0.9999}`;
}

/** Whether `Accept` gives NSON a higher q-value than JSON. */
export function prefersNson(header: string | undefined): boolean {
  if (!header || header === '*/*' || header === JSON_TYPE) return false;
  if (header === NSON_TYPE) return true;
  const accept = header.replace(/application\/x-nson(?![\w.+-])[^,]*/gi, lowered);
  return new Negotiator({ headers: { accept } }).mediaType([SENT_JSON, NSON_TYPE]) === NSON_TYPE;
}

/** Whether `Accept` allows JSON at all. */
export function acceptsJson(accept: string | undefined): boolean {
  return !accept || new Negotiator({ headers: { accept } }).mediaType([SENT_JSON]) !== undefined;
}
