// The outermost step: it encodes what the app has left of a result, without the fields that are hidden.
import { kindOf } from '../../api/dynamic/container.js';
import { dynamic, toValue } from '../../api/dynamic/index.js';
import { ownTypeOf } from '../../api/own-type.js';
import { serialize } from '../../api/serialize.js';
import { toBase64 } from '../../json/base64.js';
import { toJson } from '../../json/calls.js';
import { structOf } from '../../layout/class-layout.js';
import type { StructLayout } from '../../layout/layout.js';
import type { AnyType, Class } from '../../layout/type.js';
import { isPlain } from '../contents.js';
import { rulesOf } from '../host/class-rules.js';
import { OUTWARD } from '../host/transformer.js';
import type { Audience } from './audience.js';
import { classOf } from './copies.js';
import { HIDDEN, Shown, withToJson } from './fields.js';
import { encodeAs } from './outgoing-type.js';
import { shapeOf, typeAt } from './shapes.js';

/** What becomes of the parts of a value that has no layout as a whole. */
interface Form {
  /** Bytes, a bigint or a dynamic value. */
  leaf(value: unknown): unknown;
  object(entries: [unknown, unknown][]): unknown;
  /** A decorated instance. Without this, it becomes an object under its property names. */
  instance?(type: Class, value: unknown): unknown;
}

function fieldsOf(struct: StructLayout, value: object, audience: Audience): [string, unknown, unknown][] {
  const shown = new Shown(struct, value, audience);
  const extras = struct.Class ? rulesOf(struct.Class).extras : [];
  const entry = (property: string, part: unknown): [string, unknown, unknown] => [
    shown.keyOf(property),
    part,
    property,
  ];
  return [
    ...struct.fields.map((field) => entry(String(field.property), shown.get(field.property as string, field))),
    ...extras.map((property) => entry(property, shown.extra(property, shown.keyOf(property)))),
  ];
}

/** Takes a value as JSON does, except that hidden properties stay behind and `form` has its say. */
function asData(value: unknown, type: AnyType | undefined, audience: Audience, form: Form): unknown {
  if (typeof value === 'function' || value === HIDDEN) return undefined;
  if (typeof value !== 'object' || value === null) return typeof value === 'bigint' ? form.leaf(value) : value;
  if (ArrayBuffer.isView(value) || value instanceof ArrayBuffer || kindOf(value)) return form.leaf(value);
  const Own = classOf(value);
  if (Own && form.instance) return form.instance(Own, value);
  const shape = shapeOf(type, value) ?? (Own && structOf(Own));
  const part = (item: unknown, key: unknown): unknown => asData(item, typeAt(shape, value, key), audience, form);
  if (Array.isArray(value) || value instanceof Set) return Array.from(value, part);
  if (shape?.kind === 'struct') {
    return form.object(fieldsOf(shape, value, audience).map(([key, item, property]) => [key, part(item, property)]));
  }
  const data = withToJson(value);
  if (data !== value) return asData(data, undefined, audience, form);
  const rules = isPlain(value) || value instanceof Map ? undefined : rulesOf(value.constructor as Class);
  const entries = value instanceof Map ? [...value] : Object.entries(value);
  const shown = entries.filter(([key]) => !rules?.hides(key, OUTWARD, audience.options));
  return form.object(shown.map(([key, item]) => [key, part(item, key)]));
}

function encoded<T>(type: AnyType, audience: Audience, encode: (type: AnyType) => T): T {
  const form: Form = {
    leaf: (value) => value,
    object: (entries) => new Map(entries),
    instance: (Own, value) => encoded(Own, audience, (type) => toValue(value, { type })),
  };
  return encodeAs(type, { audience, untyped: (value) => asData(value, undefined, audience, form) }, encode);
}

/** Without a type, the value is a decorated instance, a list of them, or any other data. */
export function toNson(value: unknown, given: AnyType | undefined, audience: Audience, pooled = false): Uint8Array {
  const type = given ?? ownTypeOf(value, classOf) ?? dynamic;
  return encoded(type, audience, (type) => serialize(value, { type, pooled }));
}

/** What `JSON.stringify` would lose or refuse goes out as it is read. */
function leafAsJson(value: unknown): unknown {
  if (typeof value === 'bigint') return String(value);
  if (!ArrayBuffer.isView(value)) return withToJson(value);
  return value instanceof Uint8Array ? toBase64(value) : Array.from(value as Float32Array, leafAsJson);
}

const AS_JSON: Form = { leaf: leafAsJson, object: (entries) => Object.fromEntries(entries) };

/** JSON data by the layout. Without a type, that counts for each decorated instance in the value. */
export function toLayoutJson(value: unknown, type: AnyType | undefined, audience: Audience): unknown {
  if (type) return encoded(type, audience, (type) => toJson(value, { type }));
  const leaf = (part: unknown): unknown => (Buffer.isBuffer(part) ? part : leafAsJson(part));
  return asData(value, undefined, audience, {
    ...AS_JSON,
    leaf,
    instance: (Own, part) => toLayoutJson(part, Own, audience),
  });
}

/** JSON data under property names, as Nest's own gateways send it. socket.io sends bytes beside the text. */
export function toPropertyJson(
  value: unknown,
  type: AnyType | undefined,
  audience: Audience,
  keepsBytes = false,
): unknown {
  const leaf = (part: unknown): unknown => (keepsBytes && ArrayBuffer.isView(part) ? part : leafAsJson(part));
  return asData(value, type, audience, { ...AS_JSON, leaf });
}
