import { ownLayout } from '../layout/define.js';
import type { RustForm } from '../layout/forms.js';
import type { EnumLayout } from '../layout/layout.js';
import { enumeration } from '../types/enums/enumeration.js';
import { enumItem } from './enums.js';
import { type Item, indent, type RustFile } from './model.js';
import { Scope } from './names.js';

/** An enum that travels as its discriminant: by `serde_repr`, or as every enum does in Oct. */
export function reprEnumItem({ repr, names }: NonNullable<RustForm['numbered']>, name: string, file: RustFile): Item {
  const scope = new Scope(['Self']);
  const ids = new Map([...names].map(([number, member]) => [number, scope.pascal(member, 'Variant')]));
  if (file.target === 'oct') {
    const members = Object.fromEntries([...ids].map(([number, id]) => [id, number]));
    return enumItem({ ...(ownLayout(enumeration(members)) as EnumLayout), repr }, name, file);
  }
  const body = [...ids].map(([number, id]) => `${id} = ${number},`);
  return {
    lines: [`#[repr(${repr})]`, `pub enum ${name} {`, ...indent(body), '}'],
    literal: (value) => `${name}::${ids.get(value as number)}`,
  };
}
