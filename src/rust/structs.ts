import { codec } from '../api/codec.js';
import { readField } from '../layout/instances.js';
import type { FieldLayout, StructLayout } from '../layout/layout.js';
import { isNullable } from '../layout/resolve.js';
import { docs, type Item, indent, inexpressible, type RustFile, type RustType, serde } from './model.js';
import { quote, Scope } from './names.js';
import { optionOf } from './types.js';

/** Calls `make`, and throws if it reads the clock or `Math.random`. Two calls in a row could get equal values from those. */
function withoutClock(make: () => unknown): unknown {
  const [RealDate, random] = [Date, Math.random];
  const refuse = (): never => {
    throw new Error('the default varies');
  };
  Math.random = refuse;
  globalThis.Date = new Proxy(RealDate, {
    apply: refuse,
    construct: (target, args, Class) => (args.length > 0 ? Reflect.construct(target, args, Class) : refuse()),
    get: (target, name) => (name === 'now' ? refuse : Reflect.get(target, name)),
  });
  try {
    return make();
  } finally {
    [globalThis.Date, Math.random] = [RealDate, random];
  }
}

/** The default as a Rust expression, unless it varies or Rust has none for it. */
function defaultOf(
  { type, optional }: FieldLayout,
  make: () => unknown,
  rust: RustType,
  file: RustFile,
): string | undefined {
  try {
    const value = withoutClock(make);
    if (!optional || value !== undefined) codec(type, { format: file.format }).encode(value);
    const literal = rust.literal(value);
    return literal === rust.literal(make()) ? literal : undefined;
  } catch {
    return undefined;
  }
}

/** A struct with named fields, and the functions that give its defaults. */
export function structItem(layout: StructLayout, name: string, file: RustFile): Item {
  const hasKeys = file.target === 'nson' || file.target === 'mbon';
  const fieldNames = new Scope();
  const functionNames = new Scope();
  const functions: string[] = [];

  const fields = layout.fields.map((field) => {
    const { optional, flatten, makeDefault, skipIf, aliases = [] } = field;
    const id = fieldNames.snake(typeof field.property === 'string' ? field.property : field.name);
    const bare = id.replace('r#', '');
    const own = file.typeOf(field.type, { hint: `${name}_${bare}`, owner: layout });
    const type = optional ? optionOf(own, (value) => value === undefined) : own;
    const notes = [...(type.notes ?? [])];
    const omits = hasKeys && optional && !flatten;

    let gap = omits && 'default';
    if (makeDefault && hasKeys) {
      const literal = flatten ? undefined : defaultOf(field, makeDefault, type, file);
      if (literal !== undefined) {
        const maker = functionNames.snake(`default_${bare}`);
        functions.push('', `fn ${maker}() -> ${type.text} {`, `    ${literal}`, '}');
        gap = `default = "${name}::${maker}"`;
      } else if (skipIf) {
        const reason = 'skipIf leaves it to a default that Rust cannot be given; make the default a constant';
        throw inexpressible(`${name}.${bare}`, reason);
      } else {
        notes.push('TypeScript computes a default for a missing key. Rust does not have that default.');
      }
    }
    if (field.computed) notes.push('TypeScript computes this field, and ignores the value that Rust writes.');
    if (skipIf)
      notes.push('TypeScript leaves this out by a `skipIf` function. Rust writes it; both sides read either.');

    const attributes = serde(file, [
      flatten ? 'flatten' : field.name !== bare && `rename = ${quote(field.name)}`,
      ...aliases.map((alias) => `alias = ${quote(alias)}`),
      gap,
      omits && 'skip_serializing_if = "Option::is_none"',
      omits && isNullable(field.type) && `deserialize_with = "${file.support('present')}"`,
    ]);
    return { field, id, type, lines: [...docs(notes), ...attributes, `pub ${id}: ${type.text},`] };
  });

  const body = indent(fields.flatMap(({ lines }) => lines));
  return {
    lines: [
      ...serde(file, [layout.denyUnknownFields && 'deny_unknown_fields']),
      ...(body.length > 0 ? [`pub struct ${name} {`, ...body, '}'] : [`pub struct ${name} {}`]),
      ...(functions.length > 0 ? ['', `impl ${name} {`, ...indent(functions.slice(1)), '}'] : []),
    ],
    literal: (value) =>
      `${name} { ${fields.map(({ field, id, type }) => `${id}: ${type.literal(readField(field, value))}`).join(', ')} }`,
  };
}

/** A struct without field names. `split` gives a value for each member. */
export function tupleStructItem(
  name: string,
  members: readonly (RustType & { readonly attributes?: readonly string[] })[],
  split: (value: unknown) => unknown[],
): Item {
  const lines = members.flatMap(({ notes, attributes = [], text }) => [...docs(notes), ...attributes, `pub ${text},`]);
  const isShort = lines.length === members.length && lines.length < 4;
  return {
    lines: isShort
      ? [`pub struct ${name}(${lines.join(' ').slice(0, -1)});`]
      : [`pub struct ${name}(`, ...indent(lines), ');'],
    literal(value) {
      const values = split(value);
      return `${name}(${members.map(({ literal }, index) => literal(values[index])).join(', ')})`;
    },
  };
}

/** A struct that has the bytes of its one member, or those that the module `via` gives it. */
export function transparentItem(name: string, inner: RustType, file: RustFile, via?: string): Item {
  const attributes = serde(file, [via && `with = ${quote(via)}`]);
  const { lines, literal } = tupleStructItem(name, [{ ...inner, attributes }], (value) => [value]);
  return { lines: [...serde(file, ['transparent']), ...lines], literal };
}
