import { Fault, toError, within } from '../../errors/fault.js';
import { fromJson } from '../../json/calls.js';
import { isObject } from '../../layout/properties.js';
import { layoutOf } from '../../layout/resolve.js';
import type { AnyType } from '../../layout/type.js';
import { isSendersFault } from '../refusals.js';

/** A form has only text, which may stand for a number or a boolean. */
function readText(type: AnyType, text: unknown): unknown {
  try {
    return fromJson(type, text);
  } catch (thrown) {
    if (typeof text !== 'string' || !/^(true|false|-?\d+(\.\d+)?(e[+-]?\d+)?)$/i.test(text)) throw thrown;
    return fromJson(type, /^[tf]/i.test(text) ? text.toLowerCase() === 'true' : Number(text));
  }
}

function read(type: AnyType, data: unknown): unknown {
  const layout = layoutOf(type);
  if (layout.kind === 'option') return data === '' || data === null ? null : read(layout.inner, data);
  if (layout.kind === 'array') return [data].flat().map((item, index) => readAt(index, layout.item, item));
  if (layout.kind !== 'struct' || !isObject(data)) return readText(type, data);
  const fields = layout.fields.filter(({ property }) => Object.hasOwn(data, property as string));
  const entries = fields.map(({ property, step, type }) => [property, readAt(step, type, data[property as string])]);
  return { ...data, ...Object.fromEntries(entries) };
}

function readAt(step: string | number | undefined, type: AnyType, data: unknown): unknown {
  try {
    return read(type, data);
  } catch (thrown) {
    throw within(isSendersFault(thrown) ? new Fault(thrown.code, thrown.message) : thrown, step);
  }
}

/** The fields of a URL-encoded form, each read as its type. Keys are property names, and a missing one stays missing. */
export function readForm(type: AnyType, form: unknown): unknown {
  try {
    return isObject(form) ? read(type, form) : form;
  } catch (thrown) {
    throw toError(thrown);
  }
}
