import type { ValidationError } from 'class-validator';
import { readField } from '../layout/instances.js';
import type { EnumLayout, RecordLayout } from '../layout/layout.js';
import { layoutOf } from '../layout/resolve.js';
import type { AnyType } from '../layout/type.js';

type Data = Record<string, unknown>;

function under(property: unknown, children: ValidationError[]): ValidationError[] {
  return children.length > 0 ? [{ property: String(property), children }] : [];
}

/** Takes the keys that the record knows out of `left`. */
function inFields(record: RecordLayout, value: unknown, data: Data, left: Set<string>): ValidationError[] {
  return record.fields.flatMap((field, index) => {
    if (record.tuple) return under(index, unknownKeys(field.type, (value as unknown[])[index], data[index]));
    const part = field.property === undefined ? undefined : readField(field, value);
    if (field.flatten) {
      const outer = layoutOf(field.type);
      const inner = outer.kind === 'option' ? layoutOf(outer.inner) : outer;
      if (inner.kind === 'record') return part ? inFields(inner, part, data, left) : [];
      left.clear();
      return [];
    }
    const key = [field.name, ...(field.aliases ?? [])].find((name) => left.delete(name) || Object.hasOwn(data, name));
    return key === undefined ? [] : under(field.step, unknownKeys(field.type, part, data[key]));
  });
}

function inVariant({ variants, select, tagging }: EnumLayout, value: unknown, data: Data): ValidationError[] {
  const { name, payload, unwrap } = variants[select(value)];
  if (!payload) return [];
  const { tag, content, untagged } = tagging;
  if (untagged) return unknownKeys(payload, unwrap(value), data);
  if (tag === undefined || content !== undefined) return unknownKeys(payload, unwrap(value), data[content ?? name]);
  const { [tag]: _, ...fields } = data;
  return unknownKeys(payload, unwrap(value), fields);
}

/** The errors that `forbidNonWhitelisted` gives for keys of JSON `data` that were skipped when it was read as `value`. */
export function unknownKeys(type: AnyType, value: unknown, json: unknown): ValidationError[] {
  if (typeof json !== 'object' || json === null || value === undefined || value === null) return [];
  const data = json as Data;
  const layout = layoutOf(type);
  switch (layout.kind) {
    case 'option':
      return unknownKeys(layout.inner, value, data);
    case 'convert':
      return unknownKeys(layout.inner, layout.to(value), data);
    case 'array':
      if (!Array.isArray(value)) return [];
      return value.flatMap((item, index) => under(index, unknownKeys(layout.item, item, data[index])));
    case 'map':
      return layout.entries(value).flatMap(([key, item], index) => {
        const found = Array.isArray(json) ? json[index]?.[1] : data[String(key)];
        return under(key, unknownKeys(layout.value, item, found));
      });
    case 'enum':
      return inVariant(layout, value, data);
    case 'record': {
      const left = new Set(layout.tuple ? [] : Object.keys(data));
      const nested = inFields(layout, value, data, left);
      const own = [...left].map((property) => ({
        property,
        value: data[property],
        constraints: { whitelistValidation: `property ${property} should not exist` },
      }));
      return [...own, ...nested];
    }
    default:
      return [];
  }
}
