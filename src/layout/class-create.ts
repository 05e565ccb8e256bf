import { Fault, invalid } from '../errors/fault.js';
import { type ClassOptions, declarationOf, lineage } from './declaration.js';
import { readField } from './instances.js';
import type { FieldLayout, StructLayout } from './layout.js';
import type { Class } from './type.js';

/** The nearest class, from this one up, that has a `create`. */
export function creatorOf(Class: Class): { Owner?: Class; create?: ClassOptions['create']; serves: boolean } {
  const Owner = lineage(Class).find((ancestor) => typeof declarationOf(ancestor)?.options?.create === 'function');
  const create = Owner && declarationOf(Owner)?.options?.create;
  return { Owner, create, serves: Owner === Class || (create?.length ?? 0) > 1 };
}

/** Whether a value shows that it was worked out from a missing argument. */
function isMisderived(value: unknown): boolean {
  if (typeof value === 'string') return /undefined|NaN/.test(value);
  return Number.isNaN(value instanceof Date ? +value : value);
}

/** How the instances of a class are made. `added` are the fields that the owner of `create` does not know. */
export function construction(
  Class: Class,
  fields: readonly FieldLayout[],
  added: readonly FieldLayout[],
): Pick<StructLayout, 'create' | 'checkBlank'> {
  const { Owner, create, serves } = creatorOf(Class);
  const Made = Class as new () => object;
  const remedy = "write its base's create as (fields, Class) => new Class(...), or give it its own";
  if (!create) return {};
  if (Owner === Class) return { create: (values) => create(values as Record<string, unknown>, Made) };
  if (serves) {
    return {
      create(values) {
        const instance = create(values as Record<string, unknown>, Made) as Record<PropertyKey, unknown>;
        if (!(instance instanceof Class)) throw invalid('the subclass from create', instance, remedy);
        for (const field of added) {
          const key = field.property as PropertyKey;
          if (!Object.hasOwn(values, key) || Object.is(readField(field, instance), values[key])) continue;
          if (field.access) field.access.set(instance, values[key]);
          else instance[key] = values[key];
        }
        return instance;
      },
    };
  }
  if (lineage(Class).every(({ length }) => length === 0)) return {};
  // Assignment mends the fields that travel, but nothing else that the constructor made of its missing arguments.
  const travelling = new Set(fields.map(({ property }) => property));
  return {
    checkBlank(blank) {
      const other = Object.keys(blank).find((key) => !travelling.has(key) && isMisderived(blank[key as never]));
      if (other === undefined) return;
      throw new Fault('INVALID_SCHEMA', `${Class.name} would get its ${other} from no arguments; ${remedy}`);
    },
  };
}
